package org.greenmetadata.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.greenmetadata.ContrastWindow;
import org.greenmetadata.MetadataFormat;
import org.greenmetadata.MetadataSet;
import org.greenmetadata.OperatingPoint;
import org.greenmetadata.Sample;
import org.greenmetadata.Timeline;
import org.greenmetadata.Variants;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.isobmff.dash.DashReader;
import org.greenmetadata.json.SettingsJson;
import org.greenmetadata.player.Policy;
import org.greenmetadata.schedule.BacklightSchedule;
import org.greenmetadata.testing.Project;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Files that earlier releases wrote. They must open for ever: add to them, and never write them
 * again.
 */
class StoredFormatsTest {
  private static final Path STORED = Project.STORED;

  private static MetadataSet set(int lossless, int firstPsnr, int secondPsnr) {
    return MetadataSet.of(
            lossless,
            List.of(
                new OperatingPoint(lossless - 2, firstPsnr),
                new OperatingPoint(lossless - 13, secondPsnr)))
        .withWindow(new ContrastWindow(1, lossless));
  }

  private static void assertWhole(Timeline timeline) {
    long frame = timeline.format().timescale() / 25;
    List<Sample> expected = new ArrayList<>();
    for (int i = 0; i < 6; i++) {
      int[] psnrs = i < 5 ? new int[] {255, 255} : new int[] {47, 31};
      expected.add(
          new Sample(
              timeline.startTime() + i * frame,
              List.of(
                  set(228 + 3 * i, psnrs[0], psnrs[1]),
                  set(237 + 3 * (i / 2), psnrs[0], psnrs[1]))));
    }
    MetadataFormat format =
        new MetadataFormat(25 * frame, new Variants(List.of(30, 70), List.of(31)), List.of(45, 30));
    assertThat(timeline).isEqualTo(Timeline.of(format, expected, timeline.startTime() + 6 * frame));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"plain.mp4", "fragmented.mp4", "metadata.mp4", "stream.ts", "metadata.json"})
  void metadata(String name) throws IOException {
    assertWhole(Cli.extract(STORED.resolve(name)));
  }

  /** Up to 1.1.0 a track had a file for each segment. Since 1.2.0 it is one indexed segment. */
  @ParameterizedTest
  @ValueSource(strings = {"1.0.0", "1.2.0"})
  void dash(String release) throws IOException {
    DashReader reader = DashReader.open(STORED.resolveSibling(release + "/dash/out.mpd"));
    assertWhole(reader.timeline());
    assertThat(reader.segments())
        .extracting(segment -> segment.display().clipLevel(0))
        .containsExactly(231, 240);
  }

  /** Each of the three periods has the same six frames. */
  @ParameterizedTest
  @ValueSource(strings = {"1.1.0", "1.2.0"})
  void dashWithPeriods(String release) throws IOException {
    DashReader reader = DashReader.open(STORED.resolveSibling(release + "/dash/periods.mpd"));
    Timeline all = reader.timeline();
    for (int period = 0; period < 3; period++) {
      List<Sample> samples = all.samples().subList(6 * period, 6 * period + 6);
      assertWhole(Timeline.of(all.format(), samples, 240_000L * (period + 1)));
    }
    assertThat(reader.segments())
        .extracting(segment -> segment.display().clipLevel(0))
        .containsExactly(231, 240, 231, 240, 231, 240);
  }

  @Test
  void backlightFile() throws IOException {
    try (InputStream in = Files.newInputStream(STORED.resolve("backlight.csv"))) {
      BacklightSchedule schedule = BacklightSchedule.read(in);
      assertThat(schedule.changes())
          .hasSize(6)
          .endsWith(new BacklightSchedule.Change(5, 200_000, 0.867188));
      assertThat(schedule.compensated()).isTrue();
    }
  }

  @Test
  void profileAndPolicy() throws IOException {
    DisplayProfile profile = SettingsJson.readProfile(STORED.resolve("profile.json"));
    assertThat(
            List.of(
                profile.minimumBacklight(),
                profile.responseExponent(),
                profile.power().milliwatts(0.6),
                profile.compensationMilliwatts()))
        .containsExactly(0.2, 0.86, 2100.0, 150.0);
    Policy policy = SettingsJson.readPolicy(STORED.resolve("policy.json"));
    assertThat(List.of(policy.psnrs(), policy.thresholds(), policy.contrastBelow()))
        .isEqualTo(List.of(List.of(255, 35, 25), List.of(80.0, 40.0), 10.0));
  }

  @Test
  void metadataJsonIsStillWrittenToTheByte() throws IOException {
    assertThat(Cli.ok("extract", STORED.resolve("metadata.json")).out())
        .isEqualTo(Files.readString(STORED.resolve("metadata.json")));
  }
}
