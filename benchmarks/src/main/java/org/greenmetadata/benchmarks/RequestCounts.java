package org.greenmetadata.benchmarks;

import static org.greenmetadata.benchmarks.BenchmarkVideos.*;
import static org.greenmetadata.benchmarks.Timing.*;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.greenmetadata.client.Lookup;
import org.greenmetadata.client.MetadataClient;
import org.greenmetadata.client.PlayerClock;
import org.greenmetadata.testing.Ffmpeg;
import org.greenmetadata.testing.Nginx;

/**
 * Counts the requests and bytes that a player needs to get the metadata of a two-hour film. The
 * counts come from the access log of an nginx on loopback, not from the client.
 */
final class RequestCounts {
  private static final Path SITE = FOLDER.resolve("site");
  private static final String END_MARK = "/end-of-look-up";

  private final Path log;
  private final String origin;

  private RequestCounts(Path log, String origin) {
    this.log = log;
    this.origin = origin;
  }

  static void run(Path source) throws IOException {
    prepare(derive(oneSmallMinute(source), "long.mp4", "-stream_loop 119 -i % -c copy"));
    Path home = Files.createTempDirectory(FOLDER, "nginx");
    int port = Nginx.freePort();
    Nginx nginx =
        new Nginx(
            home,
            "log_format sizes '$body_bytes_sent $uri'; access_log access.log sizes;"
                + " log_not_found off;"
                + (" server { listen 127.0.0.1:" + port + "; root \"" + SITE + "\"; }"));
    try (nginx) {
      RequestCounts counts =
          new RequestCounts(home.resolve("access.log"), "http://127.0.0.1:" + port);
      for (String video :
          List.of(
              "moov-first.mp4",
              "moov-last.mp4",
              "fragmented.mp4",
              "with-side-file.mp4",
              "mpegts-out/master.m3u8",
              "fmp4-out/master.m3u8",
              "dash/out.mpd")) {
        for (PlayerClock clock : PlayerClock.values()) {
          counts.measure(video, clock.name(), MetadataClient.builder().clock(clock));
        }
      }
      counts.measure(
          "dash/out.mpd", "for a budget", MetadataClient.builder().readsPowerIndications(true));
    }
  }

  /** Packages the film in each way, with segments of two seconds, and adds its metadata. */
  private static void prepare(Path film) throws IOException {
    Path metadata = Files.createDirectories(SITE).resolve("with-side-file.mp4.green.mp4");
    command(greenmeta("analyze", film, "-o", metadata, "--force")).run();
    Path fragmented =
        derive(film, "fragmented.mp4", "-i % -c copy -movflags frag_keyframe+empty_moov");
    mux(derive(film, "fast.mp4", "-i % -c copy -movflags faststart"), metadata, "moov-first.mp4");
    mux(film, metadata, "moov-last.mp4");
    mux(fragmented, metadata, "fragmented.mp4");
    mux(fragmented, metadata, "with-side-file.mp4");
    for (String type : List.of("mpegts", "fmp4")) {
      Path folder = Files.createDirectories(SITE.resolve(type));
      Ffmpeg.run(
          "-i % -c copy -hls_time 2 -hls_playlist_type vod -master_pl_name master.m3u8"
              + (" -hls_segment_type " + type + " %"),
          film,
          folder.resolve("video.m3u8"));
      Path out = SITE.resolve(type + "-out");
      command(greenmeta("hls", folder.resolve("master.m3u8"), "--out-dir", out, "--force")).run();
    }
    Path manifest = Files.createDirectories(SITE.resolve("dash")).resolve("in.mpd");
    Ffmpeg.run("-i % -c copy -seg_duration 2 -f dash %", film, manifest);
    command(greenmeta("dash", manifest, "-o", manifest.resolveSibling("out.mpd"), "--force")).run();
  }

  private static void mux(Path film, Path metadata, String name) {
    command(greenmeta("mux", film, "--metadata", metadata, "-o", SITE.resolve(name), "--force"))
        .run();
  }

  private void measure(String video, String label, MetadataClient.Builder client)
      throws IOException {
    Files.writeString(log, "");
    Lookup lookup = client.build().find(origin + "/" + video);
    // nginx logs a request after answering it, so one more request flushes the last line.
    MetadataClient.builder().build().readSideFile(URI.create(origin + END_MARK));
    List<String> requests =
        Files.readAllLines(log).stream().filter(line -> !line.endsWith(END_MARK)).toList();
    print(
        "%-24s %-17s %5d requests %9d bytes  %s",
        video,
        label,
        requests.size(),
        requests.stream().mapToLong(line -> Long.parseLong(line.split(" ", 2)[0])).sum(),
        lookup
            .timeline()
            .map(found -> found.samples().size() + " samples")
            .orElse(lookup.reason()));
  }
}
