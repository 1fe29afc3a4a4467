package org.greenmetadata.mpv;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.greenmetadata.calibration.BrightnessMatching;
import org.greenmetadata.display.BrightnessResponse;
import org.greenmetadata.internal.Text;

/**
 * The window of {@code calibrate --by-eye}. It shows the grey patch of a {@link BrightnessMatching}
 * in mpv, switches the backlight in step with the patch, and passes the user's keys on. A pair is
 * the patch's two states, at the full and at a dimmed backlight, which the user makes look equally
 * bright.
 */
final class MatchingWindow {
  /** mpv runs without the user's configuration, which could change the greys. */
  static final List<String> MPV_OPTIONS =
      List.of(
          "--no-config",
          "--really-quiet",
          "--force-window=yes",
          "--idle=yes",
          "--fullscreen",
          "--osc=no",
          "--input-default-bindings=no");

  private static final Map<String, String> KEYS =
      Map.of(
          "UP", "repeatable script-message greenmeta-turn 1",
          "RIGHT", "repeatable script-message greenmeta-turn 1",
          "DOWN", "repeatable script-message greenmeta-turn -1",
          "LEFT", "repeatable script-message greenmeta-turn -1",
          "ENTER", "script-message greenmeta-accept",
          "KP_ENTER", "script-message greenmeta-accept",
          "ESC", "quit",
          "q", "quit",
          "CLOSE_WIN", "quit");

  private static final String WARNING =
      "Warning: the screen will flash, just under twice a second, and go to full brightness."
          + "\\NDo not go on if flashing light can harm you."
          + "\\N\\NA grey patch will switch between two states. Turn it with the arrow keys"
          + "\\Nuntil both look equally bright, and press Enter. Ignore the blink between them."
          + "\\N\\NEnter starts, and Esc ends it at any time.";

  private final MpvConnection mpv;
  private final BacklightLease lease;
  private final BrightnessMatching matching;
  private final MpvState state = new MpvState();
  private boolean started;
  private boolean dimmed;

  /**
   * How often the patch has switched for this pair. A match counts only after both of its states
   * were shown.
   */
  private int phasesShown;

  MatchingWindow(MpvConnection mpv, BacklightLease lease, BrightnessMatching matching) {
    this.mpv = mpv;
    this.lease = lease;
    this.matching = matching;
  }

  /** Runs until all pairs are matched. The caller closes the lease, and ends mpv. */
  BrightnessResponse run() throws IOException {
    int userSetting = lease.take();
    new CrashGuard(mpv, lease.backlight).arm(userSetting, 0);
    KEYS.forEach((key, command) -> mpv.send("keybind", key, command));
    mpv.send("observe_property", 1, "focused");
    draw(text(WARNING, 360, 230));
    int written = userSetting;
    long nextPhase = System.nanoTime();
    while (!matching.isDone()) {
      if (!mpv.poll(Math.max(1, (nextPhase - System.nanoTime()) / 1_000_000), this::onEvent)) {
        throw new IOException("the matching was ended before its last pair, so nothing is written");
      }
      if (System.nanoTime() - nextPhase < 0 || matching.isDone()) {
        continue;
      }
      nextPhase = System.nanoTime() + BrightnessMatching.PHASE.toNanos();
      if (!started) {
        continue;
      }
      if (!lease.backlight.isEcho(written, lease.backlight.read().orElse(written))) {
        throw new IOException(
            "the brightness was changed during the matching; switch automatic brightness off, and leave its keys alone");
      }
      dimmed = !dimmed;
      int setting = dimmed ? matching.dimmedSetting() : lease.backlight.maximum();
      // While another window has the focus, the backlight stays steady so that it does not flash.
      boolean focused = state.flag("focused", true);
      written = focused ? setting : userSetting;
      phasesShown = focused ? phasesShown + 1 : 0;
      drawPatch(dimmed && focused ? matching.dimmedGrey() : matching.fullGrey());
      lease.write(written, userSetting);
    }
    try {
      return matching.response();
    } catch (IllegalStateException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  private void onEvent(MpvConnection.Event event) {
    if (event.kind().equals("property-change")) {
      state.put(event.name(), event.data());
    } else if (List.of("greenmeta-accept").equals(event.data())) {
      if (phasesShown >= 2) {
        matching.accept();
        phasesShown = 0;
      }
      started = true;
    } else if (started && List.of("greenmeta-turn", "1").equals(event.data())) {
      matching.turn(1);
    } else if (started && List.of("greenmeta-turn", "-1").equals(event.data())) {
      matching.turn(-1);
    }
  }

  /**
   * Draws the patch and the instructions. Both have the same grey, so that both look steady at a
   * match.
   */
  private void drawPatch(int grey) {
    String help =
        Text.format(
            "Pair %d of up to %d. Arrow keys until the patch stays the same, then Enter.",
            matching.matched() + 1, matching.mostPairs());
    draw(
        style(7, 440, 170, grey)
            + "{\\p1}m 0 0 l 400 0 400 320 0 320{\\p0}\n"
            + text(help, 600, grey));
  }

  private static String text(String lines, int y, int grey) {
    return style(5, 640, y, grey) + lines;
  }

  /**
   * Returns ASS subtitle tags for an alignment (1 to 9, as on a number pad), a position and a grey.
   */
  private static String style(int alignment, int x, int y, int grey) {
    return Text.format(
        "{\\an%d\\pos(%d,%d)\\bord0\\shad0\\blur0\\fs28\\1c&H%06X&}",
        alignment, x, y, 0x010101 * grey);
  }

  private void draw(String subtitleEvents) {
    mpv.send("osd-overlay", 1, "ass-events", subtitleEvents, 1280, 720);
  }
}
