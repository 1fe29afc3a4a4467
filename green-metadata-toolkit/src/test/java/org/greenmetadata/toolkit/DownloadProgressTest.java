package org.greenmetadata.toolkit;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.greenmetadata.isobmff.dash.DashReader;
import org.greenmetadata.testing.Ffmpeg;
import org.greenmetadata.testing.FileServer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A job that has to download media says how far it is, although it decodes nothing. */
class DownloadProgressTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "film.ts,-f mpegts",
    "film.m3u8,-hls_time 1 -hls_playlist_type vod",
    "film.m3u8,-hls_time 1 -hls_playlist_type vod -hls_flags single_file"
  })
  void theShareRisesToOne(String name, String format) throws IOException {
    Ffmpeg.run(
        "-f lavfi -i color=gray:s=160x96:d=8,noise=alls=30:allf=t -c:v libopenh264 -b:v 1M -g 25 "
            + format
            + " %",
        folder.resolve(name));
    List<Double> shares = new ArrayList<>();
    try (FileServer server = new FileServer(folder);
        GreenFile file =
            GreenMetadata.DEFAULT.withProgress(shares::add).open(URI.create(server.url(name)))) {
      assertThat(file.hasMetadata()).isFalse();
    }
    assertThat(shares).isSorted().endsWith(1.0).anyMatch(share -> share > 0.4 && share < 0.6);
  }

  @Test
  void aDashTrackOfManyFilesHasProgressAndEachComesOnce() throws IOException {
    Path in = folder.resolve("in.mpd");
    Ffmpeg.run(
        "-f lavfi -i color=gray:s=64x48:d=4 -c:v libopenh264 -g 5 -seg_duration 0.2 -f dash %", in);
    // A template in the period makes the writer store a file for each segment.
    Files.writeString(
        in, Files.readString(in).replace("<AdaptationSet", "<SegmentTemplate/><AdaptationSet"));
    Path manifest = folder.resolve("out.mpd");
    GreenMetadata.DEFAULT.addToDash(in, manifest);
    List<Double> shares = new ArrayList<>();
    try (FileServer server = new FileServer(folder);
        GreenFile file =
            GreenMetadata.DEFAULT
                .withProgress(shares::add)
                .open(URI.create(server.url("out.mpd")))) {
      assertThat(file.metadata()).isEqualTo(DashReader.open(manifest).timeline());
      assertThat(server.requests())
          .as("the manifest, an initialization and 20 segments")
          .isEqualTo(22);
    }
    assertThat(shares).isSorted().endsWith(1.0).anyMatch(share -> share > 0.4 && share < 0.6);
  }
}
