package org.greenmetadata.toolkit.internal.hls;

import java.io.IOException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Corrects playlists for segments that have grown, and leaves every other line as it is. */
final class PlaylistEditor {
  /** In bits a second: of the segment with the most, and over all. */
  private record Rates(long peak, long mean) {}

  private final HlsPresentation presentation;
  private final NewSegments segments;

  PlaylistEditor(HlsPresentation presentation, NewSegments segments) {
    this.presentation = presentation;
    this.segments = segments;
  }

  /** Takes the address of the track, for a master that is to name one. */
  byte[] edit(PlaylistFile file, @Nullable String track) throws IOException {
    List<String> lines = new ArrayList<>(file.playlist().lines);
    for (Playlist.Resource resource : file.resources()) {
      Path path = file.find(resource.address()).orElse(null);
      if (path != null && resource.length() != Playlist.WHOLE) {
        moveRange(lines, path, resource);
      }
    }
    if (file.playlist().isMaster()) {
      for (Playlist.Reference reference : file.playlist().references) {
        PlaylistFile listed =
            file.find(reference.address()).map(presentation.playlists::get).orElse(null);
        if (listed != null && reference.tag().endsWith("STREAM-INF")) {
          Rates growth = rates(listed, true);
          lines.set(
              reference.line(),
              raised(
                  raised(lines.get(reference.line()), "BANDWIDTH", growth.peak()),
                  "AVERAGE-BANDWIDTH",
                  growth.mean()));
        }
      }
      lines.removeIf(HlsPresentation::namesTrack);
      if (track != null) {
        lines.add(Playlist.tagOf(lines.get(1)).equals("#EXT-X-VERSION") ? 2 : 1, trackTag(track));
      }
    } else {
      long kilobits = Math.round(rates(file, true).mean() / 1000.0);
      lines.replaceAll(
          line ->
              line.matches("#EXT-X-BITRATE:\\d{1,12}")
                  ? "#EXT-X-BITRATE:"
                      + (Long.parseLong(line.substring(line.indexOf(':') + 1)) + kilobits)
                  : line);
    }
    return bytes(lines);
  }

  /** Returns a master for a media playlist, which cannot name a track itself. */
  byte[] masterFor(PlaylistFile media, String track) throws IOException {
    String address =
        URLEncoder.encode(String.valueOf(media.path().getFileName()), StandardCharsets.UTF_8)
            .replace("+", "%20");
    return bytes(
        List.of(
            "#EXTM3U",
            trackTag(track),
            "#EXT-X-STREAM-INF:BANDWIDTH=" + rates(media, false).peak(),
            address));
  }

  private void moveRange(List<String> lines, Path path, Playlist.Resource resource) {
    long start = segments.moved(path, resource.start());
    long length = segments.moved(path, resource.start() + resource.length()) - start;
    String line = lines.get(resource.rangeLine());
    if (start != resource.start() || length != resource.length()) {
      String range = length + "@" + start;
      lines.set(
          resource.rangeLine(),
          Playlist.tagOf(line).equals("#EXT-X-MAP")
              ? Attributes.replace(line, "BYTERANGE", range)
              : "#EXT-X-BYTERANGE:" + range);
    }
  }

  private Rates rates(PlaylistFile file, boolean onlyGrowth) throws IOException {
    double peak = 0;
    double bits = 0;
    double seconds = 0;
    for (Playlist.Segment segment : file.playlist().segments) {
      if (!segment.gap()
          && segment.nanos() > 0
          && file.find(segment.resource().address()).isPresent()) {
        PlaylistFile.Span span = file.span(segment.resource());
        long size =
            segments.moved(span.file(), span.end()) - segments.moved(span.file(), span.start());
        double own = 8.0 * (onlyGrowth ? size - (span.end() - span.start()) : size);
        peak = Math.max(peak, own * 1e9 / segment.nanos());
        bits += own;
        seconds += segment.nanos() / 1e9;
      }
    }
    return new Rates((long) Math.ceil(peak), seconds == 0 ? 0 : Math.round(bits / seconds));
  }

  private static String raised(String line, String attribute, long more) {
    String value = Attributes.get(line, attribute);
    return value.matches("\\d{1,15}")
        ? Attributes.replace(line, attribute, Long.toString(Long.parseLong(value) + more))
        : line;
  }

  private static String trackTag(String track) {
    return "#EXT-X-SESSION-DATA:DATA-ID=\""
        + HlsPresentation.TRACK_ID
        + "\",VALUE=\""
        + track
        + "\"";
  }

  private static byte[] bytes(List<String> lines) {
    return (String.join("\n", lines) + "\n").getBytes(StandardCharsets.UTF_8);
  }
}
