package org.greenmetadata.mpv;

import org.greenmetadata.player.Reason;

/**
 * A reason not to dim, with what the user can do about it.
 *
 * @param remedy a clause in lower case; empty if there is nothing to do
 * @param isSilent whether the user cannot mend it, so that it is told only when they ask
 */
record Objection(Reason reason, String remedy, boolean isSilent) {
  Objection(Reason reason, String remedy) {
    this(reason, remedy, remedy.isEmpty());
  }

  /**
   * Returns the objection to a film whose metadata is not at hand, through no fault of the user's.
   */
  static Objection silent(String why) {
    return new Objection(Reason.NO_METADATA, why, true);
  }

  /** Returns a reason with the remedy that needs no knowledge of the film. */
  static Objection of(Reason reason) {
    return new Objection(
        reason,
        switch (reason) {
          case NOT_FULL_SCREEN -> "press f";
          case OTHER_DISPLAY -> "move it there, or unplug the monitor";
          case AUTOMATIC_BRIGHTNESS -> "switch it off in the desktop's power settings";
          case BRIGHTNESS_CONTESTED -> "switch automatic brightness off, then press Ctrl+g twice";
          case UNKNOWN_RESPONSE -> "'greenmeta calibrate --by-eye' finds it";
          case BRIGHTNESS_REFUSED -> "the group 'video' usually gives the right";
          case OTHER_PLAYER -> "close it";
          default -> "";
        });
  }

  /** Returns both as one clause. */
  String text() {
    return reason.description() + (remedy.isEmpty() ? "" : "; " + remedy);
  }
}
