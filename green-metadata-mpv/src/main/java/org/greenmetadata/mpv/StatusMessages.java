package org.greenmetadata.mpv;

import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import org.greenmetadata.internal.Text;
import org.greenmetadata.player.Reason;
import org.jspecify.annotations.Nullable;

/**
 * Shows the user what the dimming does: a status line on mpv's on-screen display, and the reason
 * for not dimming there and in the terminal. Times are in microseconds.
 */
final class StatusMessages {
  /**
   * How long a reason must last to be reported. Shorter ones occur while a window goes to full
   * screen, for example.
   */
  private static final long REPORT_DELAY_MICROS = 1_500_000;

  private static final long STATUS_MICROS = 3_000_000;
  private static final long REFRESH_MICROS = 250_000;

  private final MpvConnection mpv;
  private final Consumer<String> terminal;
  private final Set<String> reportedLines = new HashSet<>();
  private @Nullable ExplainedReason reason;
  private long reasonSince;
  private long statusUntil = Long.MIN_VALUE;
  private long nextRefresh = Long.MIN_VALUE;

  StatusMessages(MpvConnection mpv, Consumer<String> terminal) {
    this.mpv = mpv;
    this.terminal = terminal;
  }

  /** Shows the status line for the next few seconds. */
  void showStatus(long now) {
    statusUntil = now + STATUS_MICROS;
    nextRefresh = now;
  }

  /**
   * Returns whether {@link #status} should be called now. The line is refreshed while it shows,
   * because its figures change during a ramp.
   */
  boolean needsStatus(long now) {
    return now >= nextRefresh && now < statusUntil;
  }

  /** Draws the status line with its current text. */
  void status(String text, long now) {
    nextRefresh = now + REFRESH_MICROS;
    show(text, statusUntil - now);
  }

  /**
   * Takes the current reason for not dimming, or null. Each reason that is not silent is reported
   * once.
   */
  void reportReason(@Nullable ExplainedReason next, String film, boolean onBattery, long now) {
    if (next == null || !next.equals(reason)) {
      reason = next;
      reasonSince = now;
    }
    if (next == null || next.isSilent()) {
      return;
    }
    // Missing or wrong metadata is reported at once. It is reported on mains too, because
    // analysing the film then costs no battery.
    boolean isAboutMetadata =
        next.reason() == Reason.NO_METADATA || next.reason() == Reason.OTHER_VIDEO;
    if (isAboutMetadata || (onBattery && now - reasonSince >= REPORT_DELAY_MICROS)) {
      String line = (isAboutMetadata ? film + ": " : "") + "not dimming: " + next.text();
      if (reportedLines.add(line)) {
        terminal.accept(line);
        if (onBattery) {
          show("not dimming: " + next.text(), 2 * STATUS_MICROS);
        }
      }
    }
  }

  private void show(String text, long micros) {
    // mpv does not expand ${property} in JSON commands, so a file's name needs no escaping.
    mpv.send("show-text", "Green Metadata: " + Text.oneLine(text), micros / 1000);
  }
}
