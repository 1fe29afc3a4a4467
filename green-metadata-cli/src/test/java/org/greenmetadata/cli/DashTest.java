package org.greenmetadata.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.greenmetadata.Timeline;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.ffmpeg.DecodeOptions;
import org.greenmetadata.ffmpeg.VideoReader;
import org.greenmetadata.generate.MetadataVerifier;
import org.greenmetadata.generate.Violation;
import org.greenmetadata.isobmff.dash.DashReader;
import org.greenmetadata.isobmff.dash.DashWriter;
import org.greenmetadata.player.PowerOptimizer;
import org.greenmetadata.streaming.Choice;
import org.greenmetadata.streaming.DevicePower;
import org.greenmetadata.streaming.Rendition;
import org.greenmetadata.streaming.Segment;
import org.greenmetadata.streaming.StreamSelector;
import org.greenmetadata.testing.Browser;
import org.greenmetadata.testing.Ffmpeg;
import org.greenmetadata.testing.FileServer;
import org.greenmetadata.testing.Programs;
import org.greenmetadata.testing.Project;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DashTest {
  /** Three sizes, the smallest at half the frame rate and a little brighter than the others. */
  private static final String LADDER =
      "-i % -f lavfi -i sine=d=12 -map 0:v -map 0:v -map 0:v -map 1:a -c:v libopenh264 -c:a aac -b:a 32k -g 50 -g:v:2 25 -force_key_frames 0,2,4,6,8,10 -b:v:0 400k -b:v:1 150k -b:v:2 50k"
          + " -filter:v:1 scale=240:136 -filter:v:2 scale=120:68,fps=12.5,hue=b=0.3 -seg_duration 2 -adaptation_sets % -f dash ";

  @TempDir static Path shared;
  private static Path muxed;
  @TempDir Path folder;

  @BeforeAll
  static void packageOnce() {
    muxed = shared.resolve("out.mpd");
    Cli.ok("dash", ladder(shared, ""), "-o", muxed);
  }

  private static Path ladder(Path into, String options) {
    Ffmpeg.run(
        LADDER + options + " %",
        Project.SAMPLE,
        "id=0,streams=v id=1,streams=a",
        into.resolve("in.mpd"));
    return into.resolve("in.mpd");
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

  private void assertGuaranteesHold(Path manifest, Path media) throws IOException {
    Timeline timeline = DashReader.open(manifest).timeline();
    for (int index = 0; index < 3; index++) {
      try (VideoReader reader = VideoReader.open(rendition(media, index), DecodeOptions.DEFAULT)) {
        MetadataVerifier verifier = new MetadataVerifier(timeline, reader.timescale());
        reader.measure(
            Source.counting((i, picture, counter) -> counter.count(picture)), verifier::add);
        // A sample states the lowest PSNR of all, so a better representation gets more than it
        // says.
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

  /** Over HTTP, because FFmpeg cannot read byte ranges of local files. */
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
    Path in = ladder(folder, options);
    Path out = folder.resolve("out.mpd");
    Cli.ok("dash", in, "-o", out);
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
    ladder(media, "-single_file 1 -global_sidx 1");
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
    Cli.ok("dash", in, "-o", out);
    assertGuaranteesHold(out, media);
    assertThat(DashReader.open(out).timeline()).isEqualTo(DashReader.open(muxed).timeline());
    assertThat(DashReader.open(out).segments()).hasSize(6);
    assertThat(out).content().contains("<!-- kept -->", "<BaseURL>../in/</BaseURL>");
    assertThat(Cli.ok("dash", out, "-o", folder.resolve("again.mpd")).err()).contains("replaced");
  }

  @Test
  void aSecondRunReplacesTheFirst() throws IOException {
    Path again = shared.resolve("again.mpd");
    Cli.ok("dash", muxed, "-o", again, "--levels", "33");
    int entries = shared.toFile().list().length;
    Cli.ok("dash", muxed, "-o", again, "--force");
    assertThat(shared.toFile().list()).hasSize(entries);
    assertThat(Files.readString(again).replaceAll("green-\\w{8}-", ""))
        .isEqualTo(Files.readString(muxed).replaceAll("green-\\w{8}-", ""));
  }

  @Test
  void indicationsComeFromTheCallersCostAndTheFineTrack() throws IOException {
    Path out = folder.resolve("out.mpd");
    new DashWriter(
            file ->
                new DashCommand.ReaderFrames(
                    VideoReader.open(file, DecodeOptions.DEFAULT), new HashSet<>()))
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
  void planningStaysInItsBudgetAndBeatsTheOthers() {
    JsonNode range = Cli.json("simulate", muxed, "--json");
    double least = range.get("cheapestJoules").asDouble();
    for (double share : new double[] {0.25, 0.5, 0.75}) {
      double budget = least + share * (range.get("bestJoules").asDouble() - least);
      JsonNode strategies =
          Cli.json("simulate", muxed, "--budget", budget, "--json").get("strategies");
      assertThat(strategies.at("/2/playedPercent").asDouble()).isEqualTo(100);
      assertThat(strategies.at("/2/meanPsnr").asDouble())
          .isGreaterThan(strategies.at("/0/meanPsnr").asDouble())
          .isGreaterThan(strategies.at("/1/meanPsnr").asDouble());
    }
    assertThat(Cli.refused(muxed, "simulate", muxed, "--budget", least - 0.1))
        .contains("nothing reaches the end");
    assertThat(Cli.refused(muxed, "simulate", muxed, "--bandwidth", 1))
        .contains("no representation fits");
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
    Cli.ok("dash", in, "-o", out);
    assertThat(DashReader.open(out).segments())
        .extracting(Segment::startSeconds)
        .containsExactly(0.0, 3.0, 6.0, 9.0);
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
  void aSegmentIsNeverReplaced() {
    Path segment = shared.resolve("init-stream0.m4s");
    assertThat(Cli.refused(segment, "dash", shared.resolve("in.mpd"), "-o", segment, "--force"))
        .contains("not replaced");
  }

  @Test
  void whatCannotBeDoneIsRefusedWithoutTouchingTheNetwork() throws IOException {
    String good = Files.readString(shared.resolve("in.mpd"));
    Path in = folder.resolve("in.mpd");
    try (FileServer server = new FileServer(shared)) {
      Map<String, String> causes =
          Map.of(
              good.replace("\"static\"", "\"dynamic\""),
              "dynamic",
              good.replace("<Period", "<BaseURL>" + server.url("") + "</BaseURL><Period"),
              "remote",
              good.replace("<Period", "<Period xlink:href='" + server.url("p") + "'"),
              "remote",
              good.replace(
                      "<MPD", "<!DOCTYPE MPD [<!ENTITY e SYSTEM '" + server.url("e") + "'>]><MPD")
                  .replace("</MPD>", "&e;</MPD>"),
              "DOCTYPE",
              good.replaceFirst(" r=\"\\d+\"", " r=\"999999999999\""),
              "more than 100000 segments",
              good.substring(0, 700),
              "not well-formed",
              "<a>".repeat(5000) + "</a>".repeat(5000),
              "nested|depth",
              good,
              "is missing");
      for (Map.Entry<String, String> bad : causes.entrySet()) {
        Files.writeString(in, bad.getKey());
        assertThat(Cli.refused(in, "dash", in, "-o", folder.resolve("out.mpd")))
            .containsPattern(bad.getValue());
      }
      assertThat(server.requests()).isZero();
    }
    assertThat(folder.toFile().list()).containsExactly("in.mpd");
  }

  @Test
  void shakaPlayerPlaysTheResult() throws Exception {
    Path shaka =
        Project.ROOT.resolve(".ci/node_modules/shaka-player/dist/shaka-player.compiled.js");
    Programs.need(Files.exists(shaka), "Shaka Player (npm install --prefix .ci)");
    Files.copy(shaka, shared.resolve("shaka.js"));
    String load =
        """
        await event(document.body.appendChild(Object.assign(document.createElement('script'), {src: 'shaka.js'})), 'load');
        const player = new shaka.Player();
        await player.attach(video);
        await player.load('out.mpd');
        if (player.getVariantTracks().length !== 3) return 'tracks are missing';
        """;
    assertThat(Browser.run(shared, BrowserTest.VIDEO + load + BrowserTest.PLAY).result())
        .endsWith("wide, 12 s, true");
  }
}
