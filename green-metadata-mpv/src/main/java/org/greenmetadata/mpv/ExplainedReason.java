package org.greenmetadata.mpv;

import org.greenmetadata.player.Reason;

/**
 * A {@link Reason} for not dimming, with the words that are shown after it.
 *
 * @param detail the remedy or the cause, as a clause in lower case; empty if there is none
 * @param isSilent whether the reason is shown only on request, because the user cannot fix it
 */
record ExplainedReason(Reason reason, String detail, boolean isSilent) {
  ExplainedReason(Reason reason, String detail) {
    this(reason, detail, detail.isEmpty());
  }

  /** Returns a silent {@link Reason#NO_METADATA}, for a cause that the user cannot fix. */
  static ExplainedReason silent(String why) {
    return new ExplainedReason(Reason.NO_METADATA, why, true);
  }

  /** Returns a reason with its standard remedy. A reason without a remedy is silent. */
  static ExplainedReason of(Reason reason) {
    return new ExplainedReason(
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

  /** Returns the reason's description and the detail as one line. */
  String text() {
    return reason.description() + (detail.isEmpty() ? "" : "; " + detail);
  }
}
