package org.greenmetadata.mpv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.awt.image.BufferedImage;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.ffmpeg.DecodeOptions;
import org.greenmetadata.ffmpeg.VideoFrame;
import org.greenmetadata.ffmpeg.VideoReader;
import org.greenmetadata.picture.Histogram;
import org.greenmetadata.picture.HistogramCounter;
import org.greenmetadata.player.Adjustment;
import org.greenmetadata.testing.Programs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The light while a real mpv plays. */
class MpvDimmerTest extends Screening {
  @ParameterizedTest
  @ValueSource(strings = {"film.mp4", "film.ts", "film.mkv"})
  void everyFrameKeepsItsLightItsPsnrAndTheBoundOnSteps(String film) throws Exception {
    List<Histogram> pictures = new ArrayList<>();
    try (VideoReader reader = VideoReader.open(media.resolve(film), DecodeOptions.DEFAULT)) {
      reader.<Histogram>measure(
          () -> (index, picture) -> new HistogramCounter().count(picture),
          (time, histogram) -> pictures.add(histogram));
    }
    Path mpvLog = folder.resolve("mpv.log");
    try (Show show = play(List.of(film), "--pause", "--start=0.2", "--log-file=" + mpvLog)) {
      // In a pause the ramp goes by the clock.
      show.awaitDimmed();
      show.send("set_property", "pause", false);
      show.await("the end", () -> show.seconds() > 8.9);
      assertThat(show.frames).hasSizeGreaterThan(150).anyMatch(frame -> frame.gain() > 1.3);
      for (Show.Frame frame : show.frames) {
        assertThat(
                pictures
                    .get((int) Math.round(25 * frame.seconds()))
                    .psnr((int) (255 / frame.gain())))
            .as("%s", frame)
            .isGreaterThanOrEqualTo(40);
      }
      // mpv merges the events of a client that lags, but its log has every value after the first.
      List<Double> contrasts = new ArrayList<>(List.of(0.0));
      Pattern.compile("Set property: contrast=([-0-9.]+)")
          .matcher(Files.readString(mpvLog))
          .results()
          .forEach(set -> contrasts.add(Double.valueOf(set.group(1))));
      assertThat(contrasts).hasSizeGreaterThan(40);
      for (int i = 1; i < contrasts.size(); i++) {
        assertThat((100 + contrasts.get(i)) / (100 + contrasts.get(i - 1)))
            .as("step %d of %s", i, contrasts)
            .isCloseTo(1, within(31 / 2048.0));
      }
      // The watcher may read the panel between the two commands, or some frames late. It may also
      // miss a contrast between two that it hears, so that is taken from the log.
      for (int i = 1; i < show.frames.size() - 5; i++) {
        List<Show.Frame> near = show.frames.subList(i - 1, i + 6);
        DoubleSummaryStatistics heard =
            near.stream().mapToDouble(Show.Frame::gain).summaryStatistics();
        double backlight = show.frames.get(i).brightness() / 800.0;
        assertThat(contrasts.stream().map(contrast -> 1 + contrast / 100))
            .as("a gain for the second of %s", near)
            .anyMatch(
                gain ->
                    gain >= heard.getMin() - 1e-6
                        && gain <= heard.getMax() + 1e-6
                        && Math.abs(Math.pow(gain, 2.2) * backlight - 1) <= 0.01);
      }
    }
  }

  @Test
  void aRampThatHasFallenBehindCatchesUp() throws Exception {
    try (Show show = play("--pause", "--start=3")) {
      show.await("dimming", () -> show.gain() > 1.4);
      Programs.run(List.of("sh", "-c", "kill -STOP " + show.dimmer.pid()));
      show.send("set_property", "pause", false);
      show.await("the white", () -> show.seconds() > 8.2);
      show.send("set_property", "pause", true);
      int before = show.contrasts.size();
      Programs.run(List.of("sh", "-c", "kill -CONT " + show.dimmer.pid()));
      show.await("the full brightness", () -> show.gain() < 1.03 && laptop.brightness() > 750);
      assertThat(show.contrasts.size() - before).isLessThan(10);
    }
  }

  @Test
  void aSeekIntoTheWhiteEndsTheDimming() throws Exception {
    try (Show show = play()) {
      show.awaitDimmed();
      show.send("set_property", "pause", true);
      show.send("seek", 8.5, "absolute");
      show.await(
          "the seek", () -> show.seconds() > 8 && laptop.brightness() > 750 && show.gain() < 1.03);
    }
  }

  @Test
  void theUsersContrastIsKept() throws Exception {
    try (Show show = play("--contrast=10", "--pause", "--start=0.2")) {
      show.await("dimming", () -> laptop.brightness() < 700);
      show.send("set_property", "fullscreen", false);
      show.await(
          "the user's contrast",
          () -> laptop.brightness() == 800 && Math.abs(show.gain() - 1.1) < 1e-9);
    }
  }

  @Test
  void resettingTheContrastWhileDimmedLeavesItAtZero() throws Exception {
    try (Show show = play("--pause", "--start=0.2")) {
      show.await("dimming", () -> show.gain() > 1.3);
      show.send("set_property", "contrast", 0);
      show.send("set_property", "fullscreen", false);
      show.awaitRestored();
      assertThat(show.contrasts).allMatch(contrast -> contrast >= 0);
    }
  }

  @Test
  void matroskaWithoutADurationIsDimmed() throws Exception {
    try (Show show = play(List.of("endless.mkv"))) {
      show.awaitDimmed();
      assertThat(show.seconds()).isLessThan(6);
    }
  }

  @Test
  void aScreenshotOfARampEqualsTheTable() throws Exception {
    try (Show show = playInAWindow("--pause", "--start=0.2")) {
      // mpv's gain is at most 2, so no further step is under way during the screenshot.
      show.await("the last step", () -> show.gain() > 1.988);
      BufferedImage shot = show.screenshot();
      byte[] table = new byte[256];
      Adjustment.compensated(DisplayProfile.DEFAULT, Math.pow(show.gain(), -2.2))
          .fillLookupTable(table);
      int[] row = new int[256];
      try (VideoReader reader = VideoReader.open(media.resolve("film.mp4"), DecodeOptions.DEFAULT);
          VideoFrame frame = reader.next()) {
        frame.picture().readRgb(24, row);
      }
      // At a step of the ramp, mpv's scaler blends the two sides.
      int[] flat = IntStream.range(2, 254).filter(x -> row[x - 1] == row[x + 1]).toArray();
      assertThat(flat).hasSizeGreaterThan(100);
      for (int x : flat) {
        assertThat(shot.getRGB(x, 24) & 0xFF)
            .as("at %d", x)
            .isCloseTo(table[row[x] & 0xFF] & 0xFF, within(1));
      }
    }
  }

  @Test
  void aFilmThatWasCutBetweenKeyFramesIsDimmed() throws Exception {
    try (Show show = play(List.of("cut.mp4"))) {
      show.awaitDimmed();
      assertThat(show.seconds()).isLessThan(4);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--vf=yadif",
        "--vf=lavfi=[bwdif,crop=200:40]",
        "--deinterlace=yes",
        "--vf=@off:!negate"
      })
  void deinterlacingAndCroppingStillDim(String option) throws Exception {
    try (Show show = play(option)) {
      show.awaitDimmed();
      assertThat(show.seconds()).isLessThan(6);
    }
  }

  @Test
  void theLevelKeyStepsFromLosslessToDimmerLevels() throws Exception {
    try (Show show = play("--pause", "--start=0.2")) {
      show.awaitDimmed();
      show.send("seek", 8.5, "absolute");
      show.send("keypress", "Alt+g");
      show.await("the lossless level", () -> show.seconds() > 8 && show.gain() == 1);
      for (int level = 1; level <= 5; level++) {
        show.send("keypress", "Alt+g");
      }
      show.await("the last level", () -> show.gain() > 1.08);
      show.send("keypress", "Alt+g");
      show.await("the battery's level", () -> show.gain() < 1.02);
      assertThat(laptop.brightness()).isGreaterThan(750);
    }
  }
}
