package org.greenmetadata.mpv;

import org.greenmetadata.player.Reason;

/**
 * A reason not to dim, with what the user can do about it.
 *
 * @param remedy a clause in lower case; empty if there is nothing to do
 */
record Objection(Reason reason, String remedy) {
  /** The user cannot mend this one, so it is told only when they ask. */
  static final Objection STREAM =
      new Objection(Reason.NO_METADATA, "only files on disk are dimmed");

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

  boolean canBeMended() {
    return !remedy.isEmpty() && !equals(STREAM);
  }

  /** Returns both as one clause. */
  String text() {
    return reason.description() + (remedy.isEmpty() ? "" : "; " + remedy);
  }
}
