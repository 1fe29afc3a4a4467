package org.greenmetadata.mpv;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.greenmetadata.client.MetadataClient;

/** Decides from mpv's properties whether and how to ask an HTTP server for a stream's metadata. */
final class StreamRequests {
  static final List<String> PROPERTIES =
      List.of(
          "stream-open-filename",
          "file-size",
          "http-proxy",
          "http-header-fields",
          "user-agent",
          "referrer");

  private StreamRequests() {}

  /**
   * Returns why no request should be sent, as a clause in lower case, or empty if requests are
   * fine.
   */
  static Optional<String> whyNotToFetch(MpvState mpv) {
    if (!mpv.text("stream-open-filename").equals(mpv.text("path"))) {
      return Optional.of("a script such as yt-dlp's has replaced its address");
    }
    if (!mpv.text("http-proxy").isEmpty()) {
      return Optional.of("it is not looked for, since that would bypass mpv's --http-proxy");
    }
    // A live source may allow one connection for each user, and end mpv's when we open a second.
    boolean isPresentation = Set.of("hls", "dash").contains(mpv.text("file-format"));
    return isPresentation || mpv.number("file-size", 0) > 0
        ? Optional.empty()
        : Optional.of("a live stream is not dimmed");
  }

  /** Gives the client the headers that mpv sends, since the server may require them. */
  static void copyHeaders(MpvState mpv, MetadataClient.Builder client) {
    add(client, "User-Agent", mpv.text("user-agent"));
    add(client, "Referer", mpv.text("referrer"));
    for (Object field : mpv.list("http-header-fields")) {
      String[] nameAndValue = String.valueOf(field).split(":", 2);
      add(client, nameAndValue[0].strip(), nameAndValue.length < 2 ? "" : nameAndValue[1].strip());
    }
  }

  private static void add(MetadataClient.Builder client, String name, String value) {
    try {
      if (!value.isEmpty()) {
        client.header(name, value);
      }
    } catch (IllegalArgumentException notAllowed) {
      // The look-up goes on without this header. If the server then refuses, that is reported.
    }
  }
}
