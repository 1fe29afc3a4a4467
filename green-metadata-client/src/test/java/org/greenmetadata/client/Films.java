package org.greenmetadata.client;

import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import org.greenmetadata.Timeline;
import org.greenmetadata.isobmff.Mp4File;
import org.greenmetadata.testing.Ffmpeg;
import org.greenmetadata.testing.Timelines;

/** Test films of four seconds with made-up metadata, and the answers of hand-made servers. */
final class Films {
  /** A sample for every fifth frame at 25 Hz, from time 0. */
  static final Timeline METADATA = Timelines.over(Timelines.frames(0, 512, 100), 12_800, 5);

  private Films() {}

  static Path plain(Path file, String options) {
    return Ffmpeg.clip(file, 4, options);
  }

  static Path muxed(Path plain, Path output) throws IOException {
    try (Mp4File file = Mp4File.open(plain)) {
      file.mux(file.align(METADATA), output);
    }
    return output;
  }

  static Timeline read(Path mp4) throws IOException {
    try (Mp4File file = Mp4File.open(mp4)) {
      return file.read().orElseThrow();
    }
  }

  static Path sideFile(Path file) throws IOException {
    try (FileChannel out =
        FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
      Mp4File.writeMetadataOnly(METADATA, out);
    }
    return file;
  }

  /** Writes a master playlist that names a track and lists {@code v.m3u8}. */
  static Path master(Path file, String track) throws IOException {
    return Files.writeString(
        file,
        "#EXTM3U\n#EXT-X-SESSION-DATA:DATA-ID=\"org.greenmetadata.track\",VALUE=\""
            + track
            + "\"\n#EXT-X-STREAM-INF:BANDWIDTH=1\nv.m3u8\n");
  }

  static void answer(HttpExchange exchange, int status, Map<String, String> headers, byte[] body)
      throws IOException {
    headers.forEach(exchange.getResponseHeaders()::set);
    exchange.sendResponseHeaders(status, body.length == 0 ? -1 : body.length);
    exchange.getResponseBody().write(body);
  }

  static void answer(HttpExchange exchange, int status, String text) throws IOException {
    answer(exchange, status, Map.of(), text.getBytes(StandardCharsets.UTF_8));
  }

  static void redirect(HttpExchange exchange, String location) throws IOException {
    answer(exchange, 302, Map.of("Location", location), new byte[0]);
  }
}
