package org.greenmetadata.mpv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.greenmetadata.testing.Programs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs {@code calibrate --by-eye} in a real mpv window, with a simulated viewer at the keys. */
class MatchingWindowTest extends MpvTestBase {
  /** The panel's light at a share of its maximum setting. */
  private static double light(double share) {
    return 0.05 + 0.95 * Math.pow(share, 1.5);
  }

  private ObservedMpv start() throws Exception {
    Path socket = folder.resolve("socket");
    List<Object> words =
        new ArrayList<>(List.of(laptop.sysfs(), "by-eye", "--input-ipc-server=" + socket));
    words.addAll(List.of(VirtualDesktop.VIDEO_OUTPUT));
    // This viewer presses keys faster than mpv queues them by default.
    words.addAll(List.of("--osd-level=1", "--input-key-fifo-size=200"));
    ObservedMpv mpv =
        new ObservedMpv(
            laptop,
            desktop().command(Programs.java(List.of(), ObservedMpv.class, words.toArray())),
            socket);
    VirtualDesktop screen = desktop();
    Programs.await("the warning", () -> showsTextOnBlack(screen));
    return mpv;
  }

  /**
   * Returns whether the warning is shown in full screen. The black margins are checked because a
   * title bar has many greys too.
   */
  private static boolean showsTextOnBlack(VirtualDesktop screen) {
    int[] row = IntStream.range(0, 256).map(x -> screen.greyAt(x, 24)).toArray();
    return IntStream.of(row).distinct().count() > 10
        && IntStream.range(0, 32).allMatch(x -> row[x] == 0 && row[255 - x] == 0);
  }

  @Test
  void aViewerWhoSeesOnlyTheWindowAndThePanelFindsTheResponse() throws Exception {
    try (ObservedMpv mpv = start()) {
      assertThat(laptop.brightness()).as("before the warning is accepted").isEqualTo(800);
      mpv.send("keypress", "ENTER");
      VirtualDesktop screen = desktop();
      for (int pairs = 0; ; pairs++) {
        // Each pair starts with its dimmed state, whose grey is always 180 at first.
        mpv.await(
            "a pair or the end", () -> !mpv.dimmer.isAlive() || screen.greyAt(128, 22) == 180);
        if (!mpv.dimmer.isAlive()) {
          break;
        }
        assertThat(pairs).as("pairs matched, with one more shown").isLessThan(10);
        mpv.await(
            "the dimmed panel", () -> laptop.brightness() != 1000 && laptop.brightness() != 800);
        double backlight = light(laptop.brightness() / 1000.0);
        mpv.await("the full state", () -> screen.greyAt(128, 22) < 180);
        long match = Math.round(screen.greyAt(128, 22) / Math.pow(backlight, 1 / 2.2));
        for (long i = Math.abs(match - 180); i > 0; i--) {
          mpv.send("keypress", match > 180 ? "UP" : "DOWN");
        }
        mpv.send("keypress", "ENTER");
      }
      assertThat(Double.parseDouble(mpv.printedLines().get(0))).isCloseTo(light(0.5), within(0.01));
      assertThat(laptop.brightness()).isEqualTo(800);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"was ended before", "brightness was changed"})
  void escapeOrAChangedBrightnessEndsTheMatchingAndRestoresThePanel(String message)
      throws Exception {
    try (ObservedMpv mpv = start()) {
      mpv.send("keypress", "ENTER");
      mpv.await("the maximum", () -> laptop.brightness() == 1000);
      if (message.startsWith("was ended")) {
        mpv.send("keypress", "ESC");
      } else {
        laptop.with("backlight/panel", "brightness=900");
      }
      mpv.awaitDimmerExit();
      assertThat(mpv.log).content().contains(message);
      assertThat(laptop.brightness()).isEqualTo(800);
    }
  }
}
