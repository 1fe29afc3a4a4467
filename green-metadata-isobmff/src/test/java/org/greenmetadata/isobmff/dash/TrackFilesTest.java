package org.greenmetadata.isobmff.dash;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.MetadataFormat;
import org.greenmetadata.MetadataSet;
import org.greenmetadata.OperatingPoint;
import org.greenmetadata.Sample;
import org.greenmetadata.Timeline;
import org.greenmetadata.Variants;
import org.greenmetadata.testing.Ffmpeg;
import org.greenmetadata.testing.Project;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** How the metadata tracks lie in files, and how many requests a player needs for them. */
class TrackFilesTest {
  /** The video lasts two hours, in segments of two seconds with one picture each. */
  private static final int SECONDS = 7200;

  @TempDir static Path media;
  @TempDir Path folder;

  /** Serves files from disk, and counts the requests. */
  private static final class CountingFetcher implements DashReader.Fetcher {
    private final boolean servesRanges;
    int requests;

    CountingFetcher(boolean servesRanges) {
      this.servesRanges = servesRanges;
    }

    @Override
    public byte[] fetch(URI address) throws IOException {
      requests++;
      return Files.readAllBytes(Path.of(address));
    }

    @Override
    public Optional<byte[]> fetchRange(URI address, long start, long end) throws IOException {
      if (!servesRanges) {
        return Optional.empty();
      }
      byte[] file = fetch(address);
      return Optional.of(Arrays.copyOfRange(file, (int) start, (int) Math.min(end, file.length)));
    }
  }

  @BeforeAll
  static void encodeOnce() {
    for (int seconds : new int[] {SECONDS, SECONDS / 40}) {
      Ffmpeg.run(
          "-f lavfi -i color=s=16x16:r=1/2:d="
              + seconds
              + " -c:v mpeg4 -g 1 -movflags frag_keyframe+empty_moov+default_base_moof %",
          media.resolve(seconds + ".mp4"));
    }
  }

  /** Returns metadata whose clip level changes every six seconds. */
  private static Timeline metadata() {
    List<Sample> samples = new ArrayList<>();
    for (int second = 0; second < SECONDS; second += 6) {
      MetadataSet set = MetadataSet.of(255, List.of(new OperatingPoint(200 + second % 7, 40)));
      samples.add(new Sample(second * 1_000_000L, List.of(set)));
    }
    return Timeline.of(
        new MetadataFormat(1_000_000, new Variants(List.of(30), List.of(100)), List.of(40)),
        samples,
        SECONDS * 1_000_000L);
  }

  /** Writes two hours of two videos in equal periods, each starting with the given XML. */
  private Path written(int periods, String inPeriod) throws IOException {
    int seconds = SECONDS / periods;
    String videos =
        Stream.of("a", "b")
            .map(
                id ->
                    "<Representation id='%s' bandwidth='9'><BaseURL>%s</BaseURL><SegmentBase/></Representation>"
                        .formatted(id, media.resolve(seconds + ".mp4").toUri()))
            .collect(Collectors.joining());
    String period =
        "<Period duration='PT%dS'>%s<AdaptationSet mimeType='video/mp4'>%s</AdaptationSet></Period>"
            .formatted(seconds, inPeriod, videos);
    Path in =
        Files.writeString(folder.resolve("in.mpd"), "<MPD>" + period.repeat(periods) + "</MPD>");
    Path out = folder.resolve("out.mpd");
    new DashWriter(new ProgramDecoder(folder)).withMetadata(metadata()).write(in, out);
    return out;
  }

  private List<Path> trackFiles() throws IOException {
    try (Stream<Path> files = Files.find(folder, 2, (file, facts) -> facts.isRegularFile())) {
      return files.filter(file -> !file.getParent().equals(folder)).sorted().toList();
    }
  }

  private Path displayTrackFile() throws IOException {
    return trackFiles().stream().filter(file -> file.endsWith("p0-dfce.mp4")).findAny().get();
  }

  @ParameterizedTest
  @CsvSource({
    "1,,1,true",
    "1,,1,false",
    "40,,1,true",
    "40,,1,false",
    "1,<SegmentList startNumber='7' endNumber='9'/>,1,true",
    "1,<SegmentTemplate startNumber='7' endNumber='9' initialization='x'/>,2,true",
    "40,<SegmentBase/>,40,true"
  })
  void twoHoursTakeFewRequestsAndComeBackWhole(
      int periods, String inPeriod, int requestsPerTrack, boolean servesRanges) throws IOException {
    CountingFetcher fetcher = new CountingFetcher(servesRanges);
    DashReader reader =
        DashReader.open(written(periods, inPeriod == null ? "" : inPeriod).toUri(), fetcher);

    assertThat(reader.timeline()).isEqualTo(metadata());
    assertThat(fetcher.requests).isEqualTo(1 + requestsPerTrack);
    assertThat(reader.segments()).hasSize(SECONDS / 2);
    assertThat(fetcher.requests).isEqualTo(1 + 4 * requestsPerTrack);
    assertThat(trackFiles()).hasSize(4 * requestsPerTrack);
  }

  @Test
  void theIndexPointsAtAFragmentForEachVideoSegment() throws IOException {
    String manifest = Files.readString(written(1, ""));
    assertThat(manifest.length()).isLessThan(4000);
    Matcher range = Pattern.compile("indexRange=\"(\\d+)-(\\d+)").matcher(manifest);
    assertThat(range.find()).isTrue();
    byte[] file = Files.readAllBytes(displayTrackFile());
    String text = new String(file, StandardCharsets.ISO_8859_1);
    ByteBuffer bytes = ByteBuffer.wrap(file);
    int sidx = Integer.parseInt(range.group(1));
    int position = Integer.parseInt(range.group(2)) + 1;
    assertThat(text.substring(sidx + 4, sidx + 8)).isEqualTo("sidx");
    assertThat(sidx + bytes.getInt(sidx)).isEqualTo(position);
    long timescale = bytes.getInt(sidx + 16);
    assertThat(bytes.getShort(sidx + 30)).isEqualTo((short) (SECONDS / 2));
    for (int i = 0; i < SECONDS / 2; i++) {
      assertThat(text.substring(position + 4, position + 8)).isEqualTo("moof");
      assertThat(bytes.getLong(text.indexOf("tfdt", position) + 8)).isEqualTo(2L * i * timescale);
      assertThat(bytes.getInt(sidx + 36 + 12 * i)).isEqualTo(2 * timescale);
      position += bytes.getInt(sidx + 32 + 12 * i);
    }
    assertThat(position).isEqualTo(file.length);
    assertThat(
            Ffmpeg.probe("-show_entries packet=pts_time -of csv=p=0 %", displayTrackFile())
                .lines()
                .map(Double::valueOf))
        .containsExactlyElementsOf(IntStream.range(0, SECONDS / 2).mapToObj(i -> 2.0 * i).toList());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 40})
  void aTrackThatLacksItsLastFragmentIsRefused(int periods) throws IOException {
    Path manifest = written(periods, "");
    byte[] file = Files.readAllBytes(displayTrackFile());
    int lastFragment = new String(file, StandardCharsets.ISO_8859_1).lastIndexOf("moof") - 4;
    Files.write(displayTrackFile(), Arrays.copyOf(file, lastFragment));

    assertThatThrownBy(() -> DashReader.open(manifest).timeline())
        .isInstanceOf(GreenMetadataException.class)
        .hasMessage("the track 'green-dfce' is cut off");
  }

  @Test
  void writingOverTheLayoutWithAFileForEachSegmentRemovesThoseFiles() throws IOException {
    Path stored = Project.STORED.resolve("dash");
    try (Stream<Path> files = Files.walk(stored)) {
      for (Path file : files.skip(1).toList()) {
        Files.copy(file, folder.resolve(stored.relativize(file)));
      }
    }
    Path manifest = folder.resolve("out.mpd");
    Timeline before = DashReader.open(manifest).timeline();

    new DashWriter(new ProgramDecoder(folder)).withMetadata(before).write(manifest, manifest);

    assertThat(DashReader.open(manifest).timeline()).isEqualTo(before);
    assertThat(trackFiles())
        .extracting(file -> file.getFileName().toString())
        .containsExactly("p0-depi-0.mp4", "p0-dfce.mp4", "p0-dipi.mp4");
  }
}
