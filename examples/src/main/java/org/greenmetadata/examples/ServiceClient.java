package org.greenmetadata.examples;

import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.greenmetadata.Timeline;
import org.greenmetadata.isobmff.Mp4File;

/** Asks the backlight service for a video's metadata, while the video already plays undimmed. */
final class ServiceClient {
  private ServiceClient() {}

  static Thread fetch(URI service, String name, Session session) {
    URI address =
        service.resolve("/v1/metadata?video=" + URLEncoder.encode(name, StandardCharsets.UTF_8));
    HttpRequest request = HttpRequest.newBuilder(address).timeout(Duration.ofSeconds(30)).build();
    session.setStatus("waiting for the service: undimmed");
    Thread thread =
        new Thread(
            () -> {
              try {
                session.use(await(request));
              } catch (IOException | InterruptedException e) {
                session.setStatus(
                    "undimmed: "
                        + Objects.requireNonNullElse(
                            e.getMessage(), "the service cannot be reached"));
              }
            });
    thread.setDaemon(true);
    thread.start();
    return thread;
  }

  private static Timeline await(HttpRequest request) throws IOException, InterruptedException {
    HttpClient client = HttpClient.newHttpClient();
    HttpResponse<byte[]> response = client.send(request, HttpResponse.BodyHandlers.ofByteArray());
    while (response.statusCode() == 202 || response.statusCode() == 503) {
      TimeUnit.SECONDS.sleep(
          Math.max(1, response.headers().firstValueAsLong("Retry-After").orElse(2)));
      response = client.send(request, HttpResponse.BodyHandlers.ofByteArray());
    }
    if (response.statusCode() != 200) {
      throw new IOException(
          "the service answered "
              + response.statusCode()
              + " "
              + new String(response.body(), StandardCharsets.UTF_8).strip());
    }
    try (Mp4File file = Mp4File.open(response.body())) {
      return file.read().orElseThrow(() -> new IOException("the service's answer has no metadata"));
    }
  }
}
