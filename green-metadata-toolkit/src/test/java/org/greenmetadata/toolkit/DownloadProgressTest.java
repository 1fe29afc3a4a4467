package org.greenmetadata.toolkit;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.greenmetadata.Timeline;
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
  void theMoovBoxAtTheEndAndAReportsThumbnailsDoNotMakeTheShareJump() throws IOException {
    Path plain = folder.resolve("plain.mp4");
    Ffmpeg.run(
        "-f lavfi -i color=gray:s=160x96:d=4,noise=alls=30:allf=t -c:v libopenh264 -b:v 1M -g 25 %",
        plain);
    try (GreenFile file = GreenMetadata.DEFAULT.open(plain)) {
      file.mux(folder.resolve("film.mp4"));
    }
    List<Double> shares = new ArrayList<>();
    try (FileServer server = new FileServer(folder);
        GreenFile file =
            GreenMetadata.DEFAULT
                .withProgress(shares::add)
                .open(URI.create(server.url("film.mp4")))) {
      file.metadata();
      assertThat(shares).isNotEmpty().allMatch(share -> share < 0.1);
      shares.clear();
      file.report(Viewing.DEFAULT, folder.resolve("report.html"));
    }
    assertThat(IntStream.range(1, shares.size()).filter(i -> shares.get(i) < shares.get(i - 1)))
        .as("the share starts again once, between the download and the decoding")
        .hasSize(1);
  }

  /** Gives each fragment of the display track a file of its own, as releases up to 1.1.0 did. */
  private static void splitDisplayTrack(Path manifest) throws IOException {
    Matcher track =
        Pattern.compile("(?s)<BaseURL>([^<]*dfce[^<]*)</BaseURL>.*?</SegmentBase>")
            .matcher(Files.readString(manifest));
    assertThat(track.find()).isTrue();
    ByteBuffer boxes = ByteBuffer.wrap(Files.readAllBytes(manifest.resolveSibling(track.group(1))));
    for (int number = 0; boxes.hasRemaining(); ) {
      byte[] box = new byte[boxes.getInt(boxes.position())];
      boxes.get(box);
      String type = new String(box, 4, 4, StandardCharsets.US_ASCII);
      number += type.equals("moof") ? 1 : 0;
      if (!type.equals("sidx")) {
        Files.write(
            manifest.resolveSibling(number + ".m4s"),
            box,
            StandardOpenOption.CREATE,
            StandardOpenOption.APPEND);
      }
    }
    String template =
        "<SegmentTemplate timescale='5' duration='1' initialization='0.m4s' media='$Number$.m4s'/>";
    Files.writeString(manifest, track.replaceFirst(Matcher.quoteReplacement(template)));
  }

  @Test
  void aDashTrackOfManyFilesHasProgressAndEachComesOnce() throws IOException {
    Path in = folder.resolve("in.mpd");
    Ffmpeg.run(
        "-f lavfi -i color=gray:s=64x48:d=4 -c:v libopenh264 -g 5 -seg_duration 0.2 -f dash %", in);

    Path manifest = folder.resolve("out.mpd");
    GreenMetadata.DEFAULT.addToDash(in, manifest);
    Timeline written = DashReader.open(manifest).timeline();
    splitDisplayTrack(manifest);
    List<Double> shares = new ArrayList<>();
    try (FileServer server = new FileServer(folder);
        GreenFile file =
            GreenMetadata.DEFAULT
                .withProgress(shares::add)
                .open(URI.create(server.url("out.mpd")))) {
      assertThat(file.metadata()).isEqualTo(written);
      assertThat(server.requests())
          .as("the manifest, an initialization and 20 segments")
          .isEqualTo(22);
    }
    assertThat(shares).isSorted().endsWith(1.0).anyMatch(share -> share > 0.4 && share < 0.6);
  }
}
