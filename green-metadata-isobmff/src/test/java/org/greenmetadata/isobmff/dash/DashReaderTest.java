package org.greenmetadata.isobmff.dash;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.player.PowerOptimizer;
import org.greenmetadata.streaming.Choice;
import org.greenmetadata.streaming.DevicePower;
import org.greenmetadata.streaming.Segment;
import org.greenmetadata.streaming.StreamSelector;
import org.greenmetadata.testing.Ladder;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DashReaderTest {
  @TempDir static Path shared;
  private static Path muxed;

  @BeforeAll
  static void packageOnce() throws IOException {
    muxed = shared.resolve("out.mpd");
    writer().write(Ladder.write(shared, ""), muxed);
  }

  private static DashWriter writer() {
    return new DashWriter(new ProgramDecoder(shared));
  }

  @Test
  void aSlowDisplayIsPlannedWithWhatItReallyDraws() throws IOException {
    DisplayProfile slow = DisplayProfile.devices().get("nexus-9");
    DashReader reader = DashReader.open(muxed);
    StreamSelector selector = new StreamSelector(new DevicePower(slow, 0, 0, 0));
    List<Choice> plan =
        selector
            .plan(selector.forDisplay(reader.segments(), reader.timeline()), 1e6, Long.MAX_VALUE)
            .orElseThrow();
    PowerOptimizer optimizer = PowerOptimizer.builder().display(slow).build(reader.timeline());
    double joules = 0;
    for (int frame = 0; frame < 300; frame++) {
      optimizer.setLevel(plan.get(frame / 50).level());
      double backlight = optimizer.update(frame * 40_000L).backlight();
      joules += (slow.power().milliwatts(backlight) + slow.compensationMilliwatts()) * 0.04 / 1000;
    }
    assertThat(plan.stream().mapToDouble(Choice::joules).sum())
        .isCloseTo(joules, within(joules / 50));
  }

  @Test
  void segmentsEndWithTheirPeriod() throws IOException {
    Path shorter = shared.resolve("shorter.mpd");
    Files.writeString(
        shorter,
        Files.readString(muxed)
            .replaceFirst(
                "mediaPresentationDuration=\"[^\"]*", "mediaPresentationDuration=\"PT5S"));
    assertThat(DashReader.open(shorter).segments())
        .extracting(Segment::seconds)
        .containsExactly(2.0, 2.0, 1.0);
  }

  @Test
  void deepNestingIsRefused() {
    byte[] deep = ("<a>".repeat(5000) + "</a>".repeat(5000)).getBytes(StandardCharsets.UTF_8);
    assertThatThrownBy(() -> DashReader.open(URI.create("mock:/a.mpd"), address -> deep))
        .isInstanceOf(GreenMetadataException.class)
        .hasMessageFindingMatch("nested|depth");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aPeriodWithoutMetadataIsUndimmed(boolean last) throws IOException {
    String film =
        Files.readString(muxed)
            .replaceAll(
                "(?s).*<Period[^>]*>(.*)</Period>.*", "<Period duration='PT12S'>$1</Period>");
    Path file =
        Files.writeString(
            shared.resolve("advert.mpd"),
            "<MPD>" + film + "<Period duration='PT5S'/>" + (last ? "" : film) + "</MPD>");
    PowerOptimizer optimizer = PowerOptimizer.builder().build(DashReader.open(file).timeline());
    optimizer.setBattery(20);
    double[] backlights =
        IntStream.range(0, 17 * 25)
            .mapToDouble(frame -> optimizer.update(frame * 40_000L).backlight())
            .toArray();
    assertThat(backlights[0]).isLessThan(0.9);
    assertThat(Arrays.copyOfRange(backlights, 12 * 25, 17 * 25)).containsOnly(1);
  }

  /** Another packager may list each fragment of a single file, where ours lists one segment. */
  @Test
  void neighbouringByteRangesAreFetchedTogether() throws IOException {
    String name = Files.readString(muxed).replaceAll("(?s).*>(green-[^<]*dfce.mp4)<.*", "$1");
    byte[] track = Files.readAllBytes(shared.resolve(name));
    String text = new String(track, StandardCharsets.ISO_8859_1);
    StringBuilder list =
        new StringBuilder("<Initialization range='0-" + (text.indexOf("sidx") - 5) + "'/>");
    for (int moof = text.indexOf("moof"), next; moof >= 0; moof = next) {
      next = text.indexOf("moof", moof + 1);
      list.append(
          "<SegmentURL mediaRange='" + (moof - 4) + "-" + (next < 0 ? "" : next - 5) + "'/>");
    }
    byte[] manifest =
        ("<MPD><Period duration='PT12S'><AdaptationSet><Representation codecs='dfce'><BaseURL>all</BaseURL><SegmentList duration='2'>"
                + list
                + "</SegmentList></Representation></AdaptationSet></Period></MPD>")
            .getBytes(StandardCharsets.UTF_8);
    List<String> ranges = new ArrayList<>();
    DashReader.Fetcher fetcher =
        new DashReader.Fetcher() {
          @Override
          public byte[] fetch(URI address) {
            return manifest;
          }

          @Override
          public Optional<byte[]> fetchRange(URI address, long start, long end) {
            ranges.add(start + " to " + end);
            return Optional.of(
                Arrays.copyOfRange(track, (int) start, (int) Math.min(end, track.length)));
          }
        };

    assertThat(DashReader.open(URI.create("mock:/a.mpd"), fetcher).timeline())
        .isEqualTo(DashReader.open(muxed).timeline());
    assertThat(ranges).containsExactly("0 to " + Long.MAX_VALUE);
  }
}
