package org.greenmetadata.isobmff.dash;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.Timeline;
import org.greenmetadata.generate.GeneratorSettings;
import org.greenmetadata.generate.MetadataVerifier;
import org.greenmetadata.generate.Violation;
import org.greenmetadata.picture.HistogramCounter;
import org.greenmetadata.streaming.Rendition;
import org.greenmetadata.streaming.Segment;
import org.greenmetadata.testing.Ffmpeg;
import org.greenmetadata.testing.FileServer;
import org.greenmetadata.testing.Ladder;
import org.greenmetadata.testing.Programs;
import org.greenmetadata.testing.Project;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DashWriterTest {
  @TempDir static Path shared;
  private static Path muxed;
  @TempDir Path folder;

  @BeforeAll
  static void packageOnce() throws IOException {
    muxed = shared.resolve("out.mpd");
    writer().write(Ladder.write(shared, ""), muxed);
  }

  private static DashWriter writer() {
    return new DashWriter(new ProgramDecoder(shared));
  }

  /** Joins a representation's files, which FFmpeg names by their stream. */
  private Path rendition(Path from, int index) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (Stream<Path> files = Files.list(from)) {
      for (Path file :
          files
              .filter(f -> f.getFileName().toString().contains("stream" + index))
              .sorted(
                  Comparator.comparing((Path f) -> !f.getFileName().toString().startsWith("init"))
                      .thenComparingInt(f -> f.toString().length())
                      .thenComparing(f -> f))
              .toList()) {
        bytes.write(Files.readAllBytes(file));
      }
    }
    return Files.write(folder.resolve("rendition" + index), bytes.toByteArray());
  }

  /** Verifies each of the three videos against the timeline that the manifest gives. */
  private void assertGuaranteesHold(Path manifest, Path media) throws IOException {
    Timeline timeline = DashReader.open(manifest).timeline();
    for (int index = 0; index < 3; index++) {
      try (SeekableByteChannel file = Files.newByteChannel(rendition(media, index));
          Decoder.Frames frames = new ProgramDecoder(folder).open(file)) {
        MetadataVerifier verifier = new MetadataVerifier(timeline, frames.timescale());
        HistogramCounter counter = new HistogramCounter();
        while (frames.advance()) {
          verifier.add(frames.time(), counter.count(frames.picture()));
        }
        // A sample states the lowest PSNR of all videos, so a better one may exceed the figure.
        for (Violation violation : verifier.finish()) {
          Matcher numbers =
              Pattern.compile("states (\\d+) dB, but its frames get ([\\d.]+|Infinity)")
                  .matcher(violation.detail());
          assertThat(
                  numbers.find()
                      && Double.parseDouble(numbers.group(2)) > Integer.parseInt(numbers.group(1)))
              .as("%s", violation)
              .isTrue();
        }
      }
    }
  }

  /** Returns the digests of all packets. It plays over HTTP, where FFmpeg can read byte ranges. */
  private static String played(Path manifest) throws IOException {
    try (FileServer server = new FileServer(manifest.getParent())) {
      return Ffmpeg.run(
          "-timelimit 20 -i % -map 0:v -map 0:a -c copy -f framemd5 -",
          server.url(manifest.getFileName().toString()));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-use_timeline 1",
        "-use_timeline 0",
        "-media_seg_name chunk-stream$RepresentationID$-$Time$.m4s",
        "-use_template 0",
        "-single_file 1",
        "-single_file 1 -global_sidx 1"
      })
  void everyAddressingFormKeepsItsMediaAndGetsTheGuarantees(String options) throws IOException {
    Programs.onlyInFullRun();
    Path in = Ladder.write(folder, options);
    Path out = folder.resolve("out.mpd");
    writer().write(in, out);
    assertThat(played(out)).isEqualTo(played(in));
    assertGuaranteesHold(out, folder);
    assertThat(DashReader.open(out).segments())
        .extracting(Segment::startSeconds)
        .containsExactly(0.0, 2.0, 4.0, 6.0, 8.0, 10.0);
    Pattern attribute = Pattern.compile("[\\w:]+=\"[^\"\\s]*\"|<\\w+");
    assertThat(Files.readString(out))
        .contains(
            attribute
                .matcher(Files.readString(in).replaceFirst("<\\?.*?>", ""))
                .results()
                .map(match -> match.group())
                .toList());
  }

  @Test
  void segmentBaseBaseUrlsAndPeriodsAreFollowedFromAnotherFolder() throws IOException {
    Path media = Files.createDirectories(folder.resolve("in/my media"));
    Ladder.write(media, "-single_file 1 -global_sidx 1");
    String period =
        "<Period duration='PT%sS'><BaseURL>my%%20media/</BaseURL><AdaptationSet mimeType='video/mp4'><!-- kept -->"
            + "<SegmentBase timescale='1000' presentationTimeOffset='%s'/>%s</AdaptationSet></Period>";
    String videos =
        IntStream.range(0, 3)
            .mapToObj(
                i ->
                    "<Representation id='v"
                        + i
                        + "' bandwidth='"
                        + (9 - i)
                        + "'><BaseURL>in-stream"
                        + i
                        + ".mp4</BaseURL></Representation>")
            .collect(Collectors.joining());
    Path in =
        Files.writeString(
            folder.resolve("in/in.mpd"),
            "<MPD xmlns='urn:mpeg:dash:schema:mpd:2011' type='static'>"
                + period.formatted(6, 0, videos)
                + period.formatted(6, 6000, videos)
                + "</MPD>");
    Path out = Files.createDirectory(folder.resolve("out")).resolve("out.mpd");
    writer().write(in, out);
    assertGuaranteesHold(out, media);
    assertThat(DashReader.open(out).timeline()).isEqualTo(DashReader.open(muxed).timeline());
    assertThat(DashReader.open(out).segments()).hasSize(6);
    assertThat(out).content().contains("<!-- kept -->", "<BaseURL>../in/</BaseURL>");
    assertThat(writer().write(out, folder.resolve("again.mpd"))).as("had metadata").isTrue();
  }

  @Test
  void aSecondRunReplacesTheFirst() throws IOException {
    Path again = shared.resolve("again.mpd");
    writer().withSettings(GeneratorSettings.DEFAULT.withTargets(List.of(33))).write(muxed, again);
    int entries = shared.toFile().list().length;
    writer().write(muxed, again);
    assertThat(shared.toFile().list()).hasSize(entries);
    assertThat(Files.readString(again).replaceAll("green-\\w{8}-", ""))
        .isEqualTo(Files.readString(muxed).replaceAll("green-\\w{8}-", ""));
  }

  @Test
  void indicationsComeFromTheCallersCostAndTheFineTrack() throws IOException {
    Path out = folder.resolve("out.mpd");
    writer()
        .withDecodingCost((codecs, pixels, bytes) -> (double) pixels)
        .write(shared.resolve("in.mpd"), out);
    DashReader reader = DashReader.open(out);
    Timeline timeline = reader.timeline();
    for (Segment segment : reader.segments()) {
      assertThat(segment.renditions().stream().mapToDouble(Rendition::decodingLoad).toArray())
          .containsExactly(new double[] {1, 1 / 4.0, 1 / 32.0}, within(0.006));
      double mean =
          IntStream.range(0, 50)
              .map(
                  i ->
                      timeline
                          .sampleAtMicros((long) (1e6 * segment.startSeconds()) + 40_000L * i)
                          .orElseThrow()
                          .sets()
                          .get(0)
                          .clipLevel(2))
              .average()
              .orElseThrow();
      assertThat((double) segment.display().clipLevel(2)).isCloseTo(mean, within(0.5));
    }
  }

  @Test
  void aSingleWebmFileIsCutAtItsClusters() throws IOException {
    Path video = folder.resolve("v.webm");
    Path in = folder.resolve("in.mpd");
    Path out = folder.resolve("out.mpd");
    Ffmpeg.run(
        "-i % -an -s 96x54 -c:v libvpx -deadline realtime -g 75 -keyint_min 75 -f webm -dash 1 %",
        Project.SAMPLE, video);
    Ffmpeg.run(
        "-f webm_dash_manifest -i % -c copy -map 0 -f webm_dash_manifest -adaptation_sets id=0,streams=0 %",
        video, in);
    writer().write(in, out);
    assertThat(DashReader.open(out).segments())
        .extracting(Segment::startSeconds)
        .containsExactly(0.0, 3.0, 6.0, 9.0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "\"static\"|\"dynamic\"|dynamic",
        "<Period|<BaseURL>SERVER</BaseURL><Period|remote",
        "<Period|<Period xlink:href=\"SERVER\"|remote",
        "<MPD|<!DOCTYPE MPD [<!ENTITY e SYSTEM \"SERVER\">]><MPD|DOCTYPE",
        " r=\"5\"| r=\"999999999999\"|more than 100000 segments",
        "</MPD>|</M|not well-formed",
        "init-stream|gone|is missing"
      },
      ignoreLeadingAndTrailingWhitespace = false)
  void anUnsupportedOrDamagedManifestIsRefusedWithoutTouchingTheNetwork(
      String from, String to, String cause) throws IOException {
    try (FileServer server = new FileServer(shared)) {
      Path in =
          Files.writeString(
              shared.resolve("bad.mpd"),
              Files.readString(shared.resolve("in.mpd"))
                  .replace(from, to.replace("SERVER", server.url(""))));
      assertThatThrownBy(() -> writer().write(in, folder.resolve("out.mpd")))
          .isInstanceOf(GreenMetadataException.class)
          .hasMessageContaining(cause);
      assertThat(server.requests()).isZero();
    }
    assertThat(folder).isEmptyDirectory();
  }
}
