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

/** Checks the backlight and the gain while a real mpv plays. */
class MpvDimmerTest extends MpvTestBase {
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
    try (ObservedMpv mpv = play(List.of(film), "--pause", "--start=0.2", "--log-file=" + mpvLog)) {
      // While mpv is paused, the ramp advances by the wall clock.
      mpv.awaitDimmed();
      mpv.send("set_property", "pause", false);
      mpv.await("the end", () -> mpv.seconds() > 8.9);
      assertThat(mpv.frames).hasSizeGreaterThan(150).anyMatch(frame -> frame.gain() > 1.3);
      for (ObservedMpv.Frame frame : mpv.frames) {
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
      // The observer may read the backlight between the dimmer's two writes, or some frames late,
      // so each reading is compared with the gains of nearby frames. Those gains come from mpv's
      // log, because the observer may miss one.
      for (int i = 1; i < mpv.frames.size() - 5; i++) {
        List<ObservedMpv.Frame> nearbyFrames = mpv.frames.subList(i - 1, i + 6);
        DoubleSummaryStatistics reported =
            nearbyFrames.stream().mapToDouble(ObservedMpv.Frame::gain).summaryStatistics();
        double backlight = mpv.frames.get(i).brightness() / 800.0;
        assertThat(contrasts.stream().map(contrast -> 1 + contrast / 100))
            .as("a gain for the second of %s", nearbyFrames)
            .anyMatch(
                gain ->
                    gain >= reported.getMin() - 1e-6
                        && gain <= reported.getMax() + 1e-6
                        && Math.abs(Math.pow(gain, 2.2) * backlight - 1) <= 0.01);
      }
    }
  }

  @Test
  void aRampThatHasFallenBehindCatchesUp() throws Exception {
    try (ObservedMpv mpv = play("--pause", "--start=3")) {
      mpv.await("dimming", () -> mpv.gain() > 1.4);
      Programs.run(List.of("sh", "-c", "kill -STOP " + mpv.dimmer.pid()));
      mpv.send("set_property", "pause", false);
      mpv.await("the white", () -> mpv.seconds() > 8.2);
      mpv.send("set_property", "pause", true);
      int before = mpv.contrasts.size();
      Programs.run(List.of("sh", "-c", "kill -CONT " + mpv.dimmer.pid()));
      mpv.await("the full brightness", () -> mpv.gain() < 1.03 && laptop.brightness() > 750);
      assertThat(mpv.contrasts.size() - before).isLessThan(10);
    }
  }

  @Test
  void aSeekIntoTheWhiteEndsTheDimming() throws Exception {
    try (ObservedMpv mpv = play()) {
      mpv.awaitDimmed();
      mpv.send("set_property", "pause", true);
      mpv.send("seek", 8.5, "absolute");
      mpv.await(
          "the seek", () -> mpv.seconds() > 8 && laptop.brightness() > 750 && mpv.gain() < 1.03);
    }
  }

  @Test
  void theUsersContrastIsKept() throws Exception {
    try (ObservedMpv mpv = play("--contrast=10", "--pause", "--start=0.2")) {
      mpv.await("dimming", () -> laptop.brightness() < 700);
      mpv.send("set_property", "fullscreen", false);
      mpv.await(
          "the user's contrast",
          () -> laptop.brightness() == 800 && Math.abs(mpv.gain() - 1.1) < 1e-9);
    }
  }

  @Test
  void resettingTheContrastWhileDimmedLeavesItAtZero() throws Exception {
    try (ObservedMpv mpv = play("--pause", "--start=0.2")) {
      mpv.await("dimming", () -> mpv.gain() > 1.3);
      mpv.send("set_property", "contrast", 0);
      mpv.send("set_property", "fullscreen", false);
      mpv.awaitRestored();
      assertThat(mpv.contrasts).allMatch(contrast -> contrast >= 0);
    }
  }

  @Test
  void matroskaWithoutADurationIsDimmed() throws Exception {
    try (ObservedMpv mpv = play(List.of("endless.mkv"))) {
      mpv.awaitDimmed();
      assertThat(mpv.seconds()).isLessThan(6);
    }
  }

  @Test
  void aScreenshotOfARampEqualsTheTable() throws Exception {
    try (ObservedMpv mpv = playInWindow("--pause", "--start=0.2")) {
      mpv.await("a gain near mpv's limit of 2", () -> mpv.gain() > 1.988);
      // One more step may follow, and the picture and the table must have the same gain.
      awaitSteadyBrightness();
      BufferedImage shot = mpv.screenshot();
      byte[] table = new byte[256];
      Adjustment.compensated(DisplayProfile.DEFAULT, Math.pow(mpv.gain(), -2.2))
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
    try (ObservedMpv mpv = play(List.of("cut.mp4"))) {
      mpv.awaitDimmed();
      assertThat(mpv.seconds()).isLessThan(4);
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
    try (ObservedMpv mpv = play(option)) {
      mpv.awaitDimmed();
      assertThat(mpv.seconds()).isLessThan(6);
    }
  }

  @Test
  void theLevelKeyStepsFromLosslessToDimmerLevels() throws Exception {
    try (ObservedMpv mpv = play("--pause", "--start=0.2")) {
      mpv.awaitDimmed();
      mpv.send("seek", 8.5, "absolute");
      mpv.send("keypress", "Alt+g");
      mpv.await("the lossless level", () -> mpv.seconds() > 8 && mpv.gain() == 1);
      for (int level = 1; level <= 5; level++) {
        mpv.send("keypress", "Alt+g");
      }
      mpv.await("the last level", () -> mpv.gain() > 1.08);
      mpv.send("keypress", "Alt+g");
      mpv.await("the battery's level", () -> mpv.gain() < 1.02);
      assertThat(laptop.brightness()).isGreaterThan(750);
    }
  }
}
