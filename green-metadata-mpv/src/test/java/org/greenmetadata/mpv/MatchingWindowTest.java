package org.greenmetadata.mpv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.awt.image.BufferedImage;
import java.io.IOException;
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
    words.add("--osd-level=1");
    Show show =
        new Show(
            laptop,
            desktop().command(Programs.java(List.of(), Show.class, words.toArray())),
            socket);
    Programs.await("the warning", () -> hasText(show));
    return show;
  }

  private static boolean hasText(Show show) {
    try {
      BufferedImage shot = show.screenshot();
      return shot != null
          && IntStream.range(0, 256 * 48)
              .anyMatch(i -> (shot.getRGB(i % 256, i / 256) & 0xFF) > 20);
    } catch (IOException noWindowYet) {
      return false;
    }
  }

  /** Waits for the next state, and returns the grey in the middle of the window. */
  private int greyAt(Show show, boolean maximum) throws IOException {
    show.await("the other state", () -> (laptop.brightness() == 1000) != maximum);
    show.await("the next state", () -> (laptop.brightness() == 1000) == maximum);
    return show.screenshot().getRGB(128, 22) & 0xFF;
  }

  @Test
  void aViewerWhoSeesOnlyTheWindowAndThePanelFindsTheResponse() throws Exception {
    try (Show show = start()) {
      assertThat(laptop.brightness()).as("before the warning is accepted").isEqualTo(800);
      show.send("keypress", "ENTER");
      show.await("the maximum", () -> laptop.brightness() == 1000);
      while (show.linesSaid().isEmpty()) {
        int dimmedGrey = greyAt(show, false);
        double backlight = light(laptop.brightness() / 1000.0);
        long match = Math.round(greyAt(show, true) / Math.pow(backlight, 1 / 2.2));
        for (long i = Math.abs(match - dimmedGrey); i > 0; i--) {
          show.send("keypress", match > dimmedGrey ? "UP" : "DOWN");
        }
        show.send("keypress", "ENTER");
        show.await("the next pair or the end", () -> laptop.brightness() != 1000);
        if (laptop.brightness() == 800) {
          show.dimmer.waitFor();
        } else {
          show.await("the maximum", () -> laptop.brightness() == 1000);
        }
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
