package org.greenmetadata.media3;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.greenmetadata.isobmff.Mp4File;
import org.greenmetadata.testing.Ffmpeg;
import org.greenmetadata.testing.Ladder;
import org.greenmetadata.testing.Programs;
import org.greenmetadata.testing.Project;
import org.greenmetadata.testing.Timelines;
import org.greenmetadata.toolkit.GreenFile;
import org.greenmetadata.toolkit.GreenMetadata;
import org.greenmetadata.toolkit.Viewing;

/** Makes each test video once, in a separate JVM, since FFmpeg's natives do not load twice. */
public final class TestMedia {
  static final Path FOLDER = Path.of("target/media");
  static final int FRAMES = 150;

  private TestMedia() {}

  /** Returns the rows of {@code simulate}'s trace for a file. */
  static List<double[]> trace(String name) {
    try {
      return Files.readAllLines(FOLDER.resolve(name + ".csv")).stream()
          .skip(1)
          .map(line -> Stream.of(line.split(",", -1)).mapToDouble(Double::parseDouble).toArray())
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static synchronized void make() {
    if (System.getProperties().putIfAbsent("media.made", "true") == null) {
      Programs.Result result =
          Programs.run(Programs.java(List.of("-Dproject.root=" + Project.ROOT), TestMedia.class));
      assertThat(result.exit()).as("%s", result).isZero();
    }
  }

  public static void main(String[] args) throws IOException {
    Files.createDirectories(FOLDER);
    GreenMetadata toolkit = GreenMetadata.DEFAULT.withOverwrite(true);
    Path plain = FOLDER.resolve("plain.mp4");
    Ffmpeg.run(
        "-f lavfi -i color=s=64x48:d=6,geq=lum=120+X/2+60*sin(T):cb=128:cr=128 -f lavfi -i sine=d=6 -c:a aac -c:v libopenh264 -g 25 %",
        plain);
    Map<String, String> forms =
        Map.of(
            "a.mp4",
            "",
            "late.mp4",
            "-movflags faststart -vf setpts=PTS+0.48/TB -fps_mode passthrough -c:v mpeg4 -bf 2",
            "fragmented.mp4",
            "-movflags frag_keyframe+dash+global_sidx",
            "late-fragmented.mp4",
            "-movflags frag_keyframe+delay_moov+default_base_moof -vf setpts=PTS+0.48/TB -fps_mode passthrough -c:v mpeg4 -bf 2",
            "a.ts",
            "",
            "wrapping.ts",
            "-output_ts_offset 95440");
    for (Map.Entry<String, String> form : forms.entrySet()) {
      Path in = FOLDER.resolve("plain-" + form.getKey());
      Ffmpeg.run("-i % -c copy " + form.getValue() + " %", plain, in);
      try (GreenFile file = toolkit.open(in)) {
        file.mux(FOLDER.resolve(form.getKey()));
      }
      try (GreenFile file = toolkit.open(FOLDER.resolve(form.getKey()))) {
        file.simulate(
            Viewing.DEFAULT.withBattery(PlayerTestBase.BATTERY, PlayerTestBase.BATTERY),
            FOLDER.resolve(form.getKey() + ".csv"));
        file.extract(FOLDER.resolve(form.getKey() + ".green.mp4"));
      }
    }
    Ffmpeg.run(
        "-i % -map 0:v -c copy -seg_duration 1 -f dash %", plain, FOLDER.resolve("plain.mpd"));
    toolkit.addToDash(FOLDER.resolve("plain.mpd"), FOLDER.resolve("a.mpd"));
    String set =
        Files.readString(FOLDER.resolve("a.mpd"))
            .replaceAll("(?s).*<Period[^>]*>(.*)</Period>.*", "$1");
    String advert =
        Files.readString(FOLDER.resolve("plain.mpd"))
            .replaceAll("(?s).*<Period[^>]*>(.*)</Period>.*", "$1");
    Files.writeString(
        FOLDER.resolve("periods.mpd"),
        "<MPD xmlns='urn:mpeg:dash:schema:mpd:2011' type='static' mediaPresentationDuration='PT12S'><Period duration='PT6S'>"
            + advert
            + "</Period><Period duration='PT6S'>"
            + set
            + "</Period></MPD>");
    Map<String, String> playlists =
        Map.of(
            "ts",
            "",
            "ranges",
            "-hls_flags single_file",
            "fmp4",
            "-hls_segment_type fmp4",
            "aes",
            "-hls_key_info_file " + FOLDER.resolve("key.info"));
    for (Map.Entry<String, String> form : playlists.entrySet()) {
      Path in = Files.createDirectories(FOLDER.resolve("plain-" + form.getKey())).toAbsolutePath();
      Files.writeString(in.resolve("key"), "0123456789abcdef");
      Files.writeString(FOLDER.resolve("key.info"), "key\n" + in.resolve("key") + "\n");
      Ffmpeg.run(
          ("-i % -c copy -hls_time 1 -hls_playlist_type vod -master_pl_name master.m3u8 "
                      + form.getValue())
                  .strip()
              + " %",
          plain,
          in.resolve("v.m3u8"));
      toolkit
          .withPresentationSource(plain)
          .addToHls(in.resolve("master.m3u8"), FOLDER.resolve(form.getKey()));
    }
    Ffmpeg.run(
        "-i % -map 0:v -map 0:v -c:v libopenh264 -s:v:1 128x96 %",
        plain, FOLDER.resolve("plain-two.ts"));
    try (GreenFile file = toolkit.open(FOLDER.resolve("plain-two.ts"))) {
      file.mux(FOLDER.resolve("two.ts"));
    }
    Path ladder = Files.createDirectories(FOLDER.resolve("ladder"));
    // With key frames everywhere the segments line up, which Media3 needs in order to switch.
    toolkit.addToDash(Ladder.write(ladder, "-g:v:0 1 -g:v:1 1"), ladder.resolve("a.mpd"));
    if (Programs.isFullRun()) {
      makeTwoHours(plain);
    }
  }

  private static void makeTwoHours(Path plain) throws IOException {
    Path silent = FOLDER.resolve("silent.mp4");
    Ffmpeg.run("-i % -an -c copy %", plain, silent);
    for (String layout : List.of("-movflags faststart", "-movflags 0")) {
      Path film = FOLDER.resolve(layout.contains("faststart") ? "moov-first.mp4" : "moov-last.mp4");
      Ffmpeg.run(
          "-stream_loop 1199 -i % -c copy " + layout + " %", silent, FOLDER.resolve("long.mp4"));
      try (Mp4File file = Mp4File.open(FOLDER.resolve("long.mp4"))) {
        file.mux(Timelines.over(Timelines.frames(0, 1, 180_000), 25, 2), film);
      }
    }
  }
}
