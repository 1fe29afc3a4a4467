package org.greenmetadata.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.greenmetadata.testing.Ffmpeg;
import org.greenmetadata.testing.Programs;
import org.greenmetadata.testing.Project;

/** Packages a short clip for HLS and DASH. */
final class Packaged {
  static final String KEY =
      "--enable_raw_key_encryption --clear_lead 0 --keys label=:key_id="
          + "ab".repeat(16)
          + ":key="
          + "cd".repeat(16);

  private Packaged() {}

  /** Six seconds that darken and brighten, with sound, and a key frame each second. */
  static Path source(Path folder) {
    Path file = folder.resolve("source.mp4");
    Ffmpeg.run(
        "-f lavfi -i color=s=160x96:d=6,geq=lum=90+X/3+60*sin(T):cb=128+Y/9:cr=128 -f lavfi -i sine=d=6 -c:a aac -c:v libopenh264 -g 25 %",
        file);
    return file;
  }

  /** Returns the master of two renditions, one of them brighter, and a sound playlist. */
  static Path byFfmpeg(Path source, Path folder, String options) throws IOException {
    Files.createDirectories(folder);
    Ffmpeg.run(
        "-i % -map 0:v -map 0:v -map 0:a -c:a copy -c:v libopenh264 -g 25 -b:v:0 200k -b:v:1 50k -filter:v:1 scale=80:48,hue=b=0.3 -hls_time 1 -hls_playlist_type vod -master_pl_name master.m3u8 "
            + (options + " -var_stream_map").strip()
            + " % %",
        source,
        "v:0,agroup:a v:1,agroup:a a:0,agroup:a",
        folder.resolve("v%v.m3u8"));
    return folder.resolve("master.m3u8");
  }

  /** Writes master.m3u8 with a key-frame playlist, and for MP4 also in.mpd. */
  static Path byShaka(Path source, Path folder, String extension, String options)
      throws IOException {
    Path packager = Project.ROOT.resolve(".ci/node_modules/shaka-packager/bin/packager-linux-x64");
    Programs.need(
        Files.isExecutable(packager) && System.getProperty("os.name").equals("Linux"),
        "Shaka Packager (npm install --prefix .ci)");
    List<String> command = new ArrayList<>(List.of(packager.toString()));
    for (String kind : List.of("video", "audio")) {
      command.add(
          "in="
              + source
              + ",stream="
              + kind
              + ",playlist_name="
              + kind
              + ".m3u8"
              + (kind.equals("video") ? ",iframe_playlist_name=keys.m3u8" : "")
              + (extension.equals("ts")
                  ? ",segment_template=" + kind + "/$Number$.ts"
                  : ",output=" + kind + ".mp4"));
    }
    command.addAll(
        List.of(
            ("--segment_duration 1 --hls_master_playlist_output master.m3u8 "
                    + (extension.equals("ts") ? "" : "--mpd_output in.mpd ")
                    + options)
                .strip()
                .split(" ", -1)));
    Programs.Result result =
        Programs.run(
            new ProcessBuilder(command).directory(Files.createDirectories(folder).toFile()));
    assertThat(result.exit()).as("%s", result).isZero();
    return folder.resolve("master.m3u8");
  }

  /** Returns the bytes of each segment that a media playlist lists. */
  static List<byte[]> segments(Path playlist) throws IOException {
    List<byte[]> segments = new ArrayList<>();
    String[] range = null;
    for (String line : Files.readAllLines(playlist)) {
      if (line.startsWith("#EXT-X-BYTERANGE:")) {
        range = line.split("[:@]", -1);
      } else if (!line.isEmpty() && !line.startsWith("#")) {
        byte[] file = Files.readAllBytes(playlist.resolveSibling(line));
        segments.add(
            range == null
                ? file
                : Arrays.copyOfRange(
                    file,
                    Integer.parseInt(range[2]),
                    Integer.parseInt(range[2]) + Integer.parseInt(range[1])));
        range = null;
      }
    }
    return segments;
  }

  static Path joined(List<byte[]> segments, Path file) throws IOException {
    try (OutputStream out = Files.newOutputStream(file)) {
      for (byte[] segment : segments) {
        out.write(segment);
      }
    }
    return file;
  }
}
