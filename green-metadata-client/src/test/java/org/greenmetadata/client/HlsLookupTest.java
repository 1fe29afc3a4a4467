package org.greenmetadata.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.greenmetadata.Timeline;
import org.greenmetadata.client.Lookup.Outcome;
import org.greenmetadata.testing.Ffmpeg;
import org.greenmetadata.testing.FileServer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HlsLookupTest {
  private static final MetadataClient CLIENT = MetadataClient.builder().build();
  private static final MetadataClient PRESENTATION =
      MetadataClient.builder().clock(PlayerClock.PRESENTATION).build();

  @TempDir Path folder;
  private Path master;

  @BeforeEach
  void writeMaster() throws IOException {
    Films.sideFile(folder.resolve("track.mp4"));
    master = Films.master(folder.resolve("master.m3u8"), "track.mp4");
  }

  private Path segments(String options) {
    // With open GOPs, FFmpeg's fMP4 muxer gives a key frame the time of the B-frame after it.
    String closedGops = "-flags +cgop -sc_threshold 1000000000 ";
    return Films.plain(
        folder.resolve("v.m3u8"), closedGops + "-hls_time 1 -hls_playlist_type vod " + options);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-output_ts_offset 0",
        "-output_ts_offset 500.37 -hls_flags single_file",
        "-hls_segment_type fmp4",
        "-output_ts_offset 77.2 -hls_segment_type fmp4 -hls_flags single_file"
      })
  void theTrackIsMovedOntoTheTimestampsThatFfprobeGives(String options) throws IOException {
    Path media = segments(options);
    List<Double> seconds =
        Ffmpeg.probe(
                "-select_streams v -show_entries packet=pts_time -of default=nw=1:nk=1 %", media)
            .lines()
            .map(Double::valueOf)
            .sorted()
            .toList();
    try (FileServer server = new FileServer(folder)) {
      for (String name :
          List.of(
              server.url("master.m3u8"),
              server.url("v.m3u8"),
              master.toString(),
              media.toString())) {
        Timeline timeline = CLIENT.find(name).timeline().orElseThrow();
        assertThat(timeline.startTime() / 1e6).isCloseTo(seconds.get(0), within(0.0011));
        for (int frame = 0; frame < 100; frame++) {
          assertThat(
                  timeline
                      .sampleAtMicros(Math.round(1e6 * seconds.get(frame)))
                      .orElseThrow()
                      .sets())
              .isEqualTo(Films.METADATA.samples().get(frame / 5).sets());
        }
      }
    }
  }

  @Test
  void onThePresentationsClockOnlyTheMasterAndTheTrackAreFetched() throws IOException {
    try (FileServer server = new FileServer(folder)) {
      assertThat(PRESENTATION.find(server.url("master.m3u8")).timeline()).contains(Films.METADATA);
      assertThat(server.requests()).isEqualTo(2);
    }
  }

  @Test
  void aVariantWithSoundAloneIsPassedOver() throws IOException {
    segments("");
    Films.plain(folder.resolve("a.m3u8"), "-vn -hls_time 1 -hls_playlist_type vod");
    Timeline expected = CLIENT.find(master).timeline().orElseThrow();
    Files.writeString(
        master,
        Files.readString(master)
            .replace("v.m3u8", "a.m3u8\n#EXT-X-STREAM-INF:BANDWIDTH=2\nv.m3u8"));
    assertThat(CLIENT.find(master).timeline()).contains(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "#EXTINF:2,;a.ts;#EXT-X-DISCONTINUITY;#EXTINF:2,;b.ts | start again at a discontinuity",
        "#EXT-X-KEY:METHOD=AES-128,URI=\"k\";#EXTINF:4,;a.ts | its timestamps are encrypted",
        "#EXTINF:4,;a.ts;#EXTINF:1,;advert.ts | differ in length",
        "#EXT-X-GAP;#EXTINF:4,;a.ts | has no picture"
      })
  void aTrackThatCannotBeLinedUpIsNotGiven(String lines, String reason) throws IOException {
    Files.writeString(folder.resolve("v.m3u8"), "#EXTM3U\n" + lines.replace(';', '\n'));
    Lookup lookup = CLIENT.find(master);
    assertThat(lookup.outcome()).isEqualTo(Outcome.CANNOT_LINE_UP);
    assertThat(lookup.reason()).endsWith(reason);
  }

  @Test
  void aLivePlaylistAndAMasterWithoutATrackHaveNoMetadata() throws IOException {
    Files.writeString(folder.resolve("v.m3u8"), "#EXTM3U\n#EXT-X-PART:DURATION=1,URI=\"a\"\n");
    Files.writeString(master, "#EXTM3U\n#EXT-X-STREAM-INF:BANDWIDTH=1\nv.m3u8\n");
    assertThat(CLIENT.find(folder.resolve("v.m3u8")).outcome()).isEqualTo(Outcome.NO_METADATA);
    assertThat(CLIENT.find(master).outcome()).isEqualTo(Outcome.NO_METADATA);
  }

  @Test
  void referencesCountFromTheEndOfARedirectAndTakeItsQueryVariables() throws IOException {
    Films.master(master, "{$dir}/track.mp4");
    Files.writeString(
        master,
        Files.readString(master).replace("#EXTM3U", "#EXTM3U\n#EXT-X-DEFINE:QUERYPARAM=\"dir\""));
    Files.move(
        folder.resolve("track.mp4"),
        Files.createDirectory(folder.resolve("d")).resolve("track.mp4"));
    try (FileServer front = new FileServer(folder.resolve("none"));
        FileServer origin = new FileServer(folder)) {
      front.route(
          "/watch/17", exchange -> Films.redirect(exchange, origin.url("master.m3u8?dir=d")));
      assertThat(PRESENTATION.find(front.url("watch/17")).timeline()).contains(Films.METADATA);
      assertThat(front.requests()).isEqualTo(1);
    }
  }

  @Test
  void aServersPlaylistReachesNoFileAndALocalOneNoServer() throws IOException {
    try (FileServer server = new FileServer(folder)) {
      Films.master(master, folder.resolve("track.mp4").toUri().toString());
      assertThat(PRESENTATION.find(master).timeline()).contains(Films.METADATA);
      assertThat(PRESENTATION.find(server.url("master.m3u8")).reason())
          .endsWith("a server may name only http and https addresses");
      for (String track : List.of(server.url("track.mp4"), server.url("track.mp4").substring(5))) {
        Films.master(master, track);
        assertThat(PRESENTATION.find(server.url("master.m3u8")).timeline())
            .contains(Films.METADATA);
        int before = server.requests();
        assertThat(PRESENTATION.find(master).reason())
            .endsWith("a local file may name only local files");
        assertThat(server.requests()).isEqualTo(before);
      }
    }
  }
}
