package org.greenmetadata.cli;

import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.greenmetadata.testing.FileServer;
import org.jspecify.annotations.Nullable;

/** Serves a folder on loopback, records every answer, and lets a test answer in its place. */
final class RecordingServer implements AutoCloseable {
  private static final Pattern RANGE = Pattern.compile("bytes=(\\d+)-(\\d*)");
  private static final String PREFIX = "/cdn/";

  /** The bytes of a file that were sent, with the request's {@code Authorization} header. */
  record Answer(String file, int start, int end, @Nullable String authorization) {}

  interface Fault {
    /** Returns whether it has answered the request for a file. */
    boolean answer(String file, HttpExchange exchange) throws IOException;
  }

  final List<Answer> answers = new CopyOnWriteArrayList<>();
  volatile Fault fault = (file, exchange) -> false;
  volatile boolean sendsRanges = true;

  private final Path folder;
  private final FileServer server;

  RecordingServer(Path folder) throws IOException {
    this.folder = folder;
    server = new FileServer(folder);
    server.route(PREFIX, this::handle);
  }

  static boolean refuse(HttpExchange exchange, int status) throws IOException {
    exchange.sendResponseHeaders(status, -1);
    return true;
  }

  String url(String file) {
    return server.url(PREFIX.substring(1) + file);
  }

  int requests() {
    return server.requests();
  }

  long bytesSent() {
    return answers.stream().mapToLong(answer -> answer.end() - answer.start()).sum();
  }

  @Override
  public void close() {
    server.close();
  }

  private void handle(HttpExchange exchange) throws IOException {
    String file = exchange.getRequestURI().getPath().substring(PREFIX.length());
    if (fault.answer(file, exchange)) {
      return;
    }
    if (!Files.isRegularFile(folder.resolve(file))) {
      refuse(exchange, 404);
      return;
    }
    byte[] bytes = Files.readAllBytes(folder.resolve(file));
    Matcher range = RANGE.matcher(String.valueOf(exchange.getRequestHeaders().getFirst("Range")));
    boolean partial = sendsRanges && range.matches();
    int start = partial ? Integer.parseInt(range.group(1)) : 0;
    int end =
        partial && !range.group(2).isEmpty()
            ? Math.min(bytes.length, Integer.parseInt(range.group(2)) + 1)
            : bytes.length;
    if (partial && start >= end) {
      refuse(exchange, 416);
      return;
    }
    if (partial) {
      exchange
          .getResponseHeaders()
          .set("Content-Range", "bytes " + start + "-" + (end - 1) + "/" + bytes.length);
    }
    answers.add(
        new Answer(file, start, end, exchange.getRequestHeaders().getFirst("Authorization")));
    // Each new connection starts without the delayed acknowledgements that slow this server down.
    exchange.getResponseHeaders().set("Connection", "close");
    exchange.sendResponseHeaders(partial ? 206 : 200, end - start);
    exchange.getResponseBody().write(bytes, start, end - start);
  }
}
