package org.greenmetadata.client;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.greenmetadata.Timeline;
import org.greenmetadata.client.Lookup.Outcome;
import org.greenmetadata.testing.FileServer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Manifests that are written by hand around a metadata track of four seconds. */
class DashLookupTest {
  private static final MetadataClient PRESENTATION =
      MetadataClient.builder().clock(PlayerClock.PRESENTATION).build();

  @TempDir Path folder;

  @BeforeEach
  void writeTrack() throws IOException {
    Films.sideFile(folder.resolve("track.mp4"));
  }

  private static String period(int videoOffsetSeconds, String track) {
    return """
        <Period duration="PT4S">
          <AdaptationSet mimeType="video/mp4"><Representation id="v" bandwidth="1">
            <BaseURL>v.mp4</BaseURL><SegmentBase timescale="1" presentationTimeOffset="%d"/>
          </Representation></AdaptationSet>
          <AdaptationSet mimeType="application/mp4"><Representation id="m" bandwidth="1" codecs="dfce">
            <BaseURL>%s</BaseURL>
          </Representation></AdaptationSet>
        </Period>
        """
        .formatted(videoOffsetSeconds, track);
  }

  private Path manifest(String attributes, String periods) throws IOException {
    return Files.writeString(
        folder.resolve("a.mpd"),
        "<MPD xmlns=\"urn:mpeg:dash:schema:mpd:2011\" " + attributes + ">" + periods + "</MPD>");
  }

  @Test
  void mediaTimestampsIncludeTheVideosPresentationTimeOffset() throws IOException {
    manifest("", period(100, "track.mp4"));
    try (FileServer server = new FileServer(folder)) {
      Timeline onTimestamps =
          MetadataClient.builder().build().find(server.url("a.mpd")).timeline().orElseThrow();
      assertThat(server.requests()).isEqualTo(2);
      assertThat(onTimestamps.startTime()).isEqualTo(100_000_000);
      assertThat(onTimestamps.endTime()).isEqualTo(104_000_000);
      assertThat(PRESENTATION.find(server.url("a.mpd")).timeline().orElseThrow().startTime())
          .isZero();
    }
  }

  @Test
  void severalPeriodsHaveOnlyThePresentationsClock() throws IOException {
    Path manifest = manifest("", period(0, "track.mp4").repeat(2));
    assertThat(MetadataClient.builder().build().find(manifest).outcome())
        .isEqualTo(Outcome.CANNOT_LINE_UP);
    assertThat(PRESENTATION.find(manifest).timeline().orElseThrow().endTime()).isEqualTo(8_000_000);
  }

  @Test
  void aLiveManifestHasNoMetadata() throws IOException {
    assertThat(PRESENTATION.find(manifest("type=\"dynamic\" id=\"dfce01\"", "")).outcome())
        .isEqualTo(Outcome.NO_METADATA);
  }

  @Test
  void aServersManifestReachesNoFileAndALocalOneNoServer() throws IOException {
    try (FileServer server = new FileServer(folder)) {
      assertThat(PRESENTATION.find(manifest("", period(0, server.url("track.mp4")))).reason())
          .endsWith("a local file may name only local files");
      assertThat(server.requests()).isZero();
      manifest("", period(0, folder.resolve("track.mp4").toUri().toString()));
      assertThat(PRESENTATION.find(server.url("a.mpd")).reason())
          .endsWith("a server may name only http and https addresses");
    }
  }
}
