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

class MatchingWindowTest extends Screening {
  /** The panel's light at a share of its maximum setting. */
  private static double light(double share) {
    return 0.05 + 0.95 * Math.pow(share, 1.5);
  }

  private Show start() throws Exception {
    Path socket = folder.resolve("socket");
    List<Object> words =
        new ArrayList<>(List.of(laptop.sysfs(), "by-eye", "--input-ipc-server=" + socket));
    words.addAll(List.of(Desktop.VIDEO_OUTPUT));
    // This viewer presses keys faster than mpv queues them by default.
    words.addAll(List.of("--osd-level=1", "--input-key-fifo-size=200"));
    Show show =
        new Show(
            laptop,
            desktop().command(Programs.java(List.of(), Show.class, words.toArray())),
            socket);
    Desktop screen = desktop();
    Programs.await("the warning", () -> showsTextOnBlack(screen));
    return show;
  }

  /** Before the window fills the screen, its title bar has many greys too, up to the edges. */
  private static boolean showsTextOnBlack(Desktop screen) {
    int[] row = IntStream.range(0, 256).map(x -> screen.greyAt(x, 24)).toArray();
    return IntStream.of(row).distinct().count() > 10
        && IntStream.range(0, 32).allMatch(x -> row[x] == 0 && row[255 - x] == 0);
  }

  @Test
  void aViewerWhoSeesOnlyTheWindowAndThePanelFindsTheResponse() throws Exception {
    try (Show show = start()) {
      assertThat(laptop.brightness()).as("before the warning is accepted").isEqualTo(800);
      show.send("keypress", "ENTER");
      Desktop screen = desktop();
      while (true) {
        // Each pair starts with its dimmed state, whose grey is always 180 at first.
        show.await(
            "a pair or the end", () -> !show.dimmer.isAlive() || screen.greyAt(128, 22) == 180);
        if (!show.dimmer.isAlive()) {
          break;
        }
        show.await(
            "the dimmed panel", () -> laptop.brightness() != 1000 && laptop.brightness() != 800);
        double backlight = light(laptop.brightness() / 1000.0);
        show.await("the full state", () -> screen.greyAt(128, 22) < 180);
        long match = Math.round(screen.greyAt(128, 22) / Math.pow(backlight, 1 / 2.2));
        for (long i = Math.abs(match - 180); i > 0; i--) {
          show.send("keypress", match > 180 ? "UP" : "DOWN");
        }
        show.send("keypress", "ENTER");
      }
      assertThat(Double.parseDouble(show.linesSaid().get(0))).isCloseTo(light(0.5), within(0.01));
      assertThat(laptop.brightness()).isEqualTo(800);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"was ended before", "brightness was changed"})
  void givingUpOrAFightingDesktopEndsItAndRestoresThePanel(String said) throws Exception {
    try (Show show = start()) {
      show.send("keypress", "ENTER");
      show.await("the maximum", () -> laptop.brightness() == 1000);
      if (said.startsWith("was ended")) {
        show.send("keypress", "ESC");
      } else {
        laptop.with("backlight/panel", "brightness=900");
      }
      show.dimmer.waitFor();
      assertThat(show.log).content().contains(said);
      assertThat(laptop.brightness()).isEqualTo(800);
    }
  }
}
