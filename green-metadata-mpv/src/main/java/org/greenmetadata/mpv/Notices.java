package org.greenmetadata.mpv;

import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import org.greenmetadata.internal.Text;
import org.greenmetadata.player.Reason;
import org.jspecify.annotations.Nullable;

/**
 * Tells the user what the dimming does, on mpv's screen and in the terminal. Times are in
 * microseconds.
 */
final class Notices {
  /** A reason that passes sooner, as while a window goes to full screen, is not worth telling. */
  private static final long SETTLED_MICROS = 1_500_000;

  private static final long STATUS_MICROS = 3_000_000;
  private static final long REFRESH_MICROS = 250_000;

  private final MpvConnection mpv;
  private final Consumer<String> terminal;
  private final Set<String> told = new HashSet<>();
  private @Nullable Objection objection;
  private long objectionSince;
  private long statusUntil = Long.MIN_VALUE;
  private long nextRefresh = Long.MIN_VALUE;

  Notices(MpvConnection mpv, Consumer<String> terminal) {
    this.mpv = mpv;
    this.terminal = terminal;
  }

  /** Shows the status line for the next few seconds. */
  void showStatus(long now) {
    statusUntil = now + STATUS_MICROS;
    nextRefresh = now;
  }

  /** Returns whether {@link #status} should be called. The figures change during a ramp. */
  boolean needsStatus(long now) {
    return now >= nextRefresh && now < statusUntil;
  }

  void status(String text, long now) {
    nextRefresh = now + REFRESH_MICROS;
    show(text, statusUntil - now);
  }

  /** Takes the present reason not to dim, and tells it once if the user can mend it. */
  void objection(@Nullable Objection next, String film, boolean onBattery, long now) {
    if (next == null || !next.equals(objection)) {
      objection = next;
      objectionSince = now;
    }
    if (next == null || next.isSilent()) {
      return;
    }
    // Metadata is best made on mains, so its lack is told there too, and at once.
    boolean concernsTheFilm =
        next.reason() == Reason.NO_METADATA || next.reason() == Reason.OTHER_VIDEO;
    if (concernsTheFilm || (onBattery && now - objectionSince >= SETTLED_MICROS)) {
      String line = (concernsTheFilm ? film + ": " : "") + "not dimming: " + next.text();
      if (told.add(line)) {
        terminal.accept(line);
        if (onBattery) {
          show("not dimming: " + next.text(), 2 * STATUS_MICROS);
        }
      }
    }
  }

  private void show(String text, long micros) {
    // Commands in JSON are not expanded, so a file's name stays text.
    mpv.send("show-text", "Green Metadata: " + Text.oneLine(text), micros / 1000);
  }
}
