package org.greenmetadata.toolkit.internal.hls;

import java.io.IOException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.greenmetadata.client.internal.hls.Attributes;
import org.greenmetadata.client.internal.hls.HlsTrack;
import org.greenmetadata.client.internal.hls.Playlist;
import org.greenmetadata.internal.LongList;
import org.greenmetadata.isobmff.internal.presentation.FileRange;
import org.jspecify.annotations.Nullable;

/**
 * Edits HLS playlists for the copy with metadata. It corrects byte ranges and bit rates for TS
 * segments that have grown, and names the metadata track in the master. Every other line stays as
 * it is.
 */
final class PlaylistEditor {

  private final HlsPresentation presentation;
  private final NewSegments segments;

  PlaylistEditor(HlsPresentation presentation, NewSegments segments) {
    this.presentation = presentation;
    this.segments = segments;
  }

  /** Returns a playlist's new text. A master gets a tag that names the track, if one is given. */
  byte[] edit(PlaylistFile file, @Nullable String track) throws IOException {
    List<String> lines = new ArrayList<>(file.playlist().lines);
    for (Playlist.Resource resource : file.resources()) {
      Path path = file.find(resource.address()).orElse(null);
      if (path != null && resource.length() != Playlist.WHOLE) {
        moveRange(lines, path, resource);
      }
    }
    if (!presentation.playlists.containsKey(file.location())) {
      // An interstitial gets no metadata, but may list byte ranges of a file that has grown.
      return bytes(lines);
    }
    if (file.playlist().isMaster()) {
      for (Playlist.Reference reference : file.playlist().references) {
        PlaylistFile listed =
            file.locate(reference.address()).map(presentation.playlists::get).orElse(null);
        if (listed != null && reference.tag().endsWith("STREAM-INF")) {
          BitRates growth = rates(listed, true);
          lines.set(
              reference.line(),
              raised(
                  raised(lines.get(reference.line()), "BANDWIDTH", growth.peak()),
                  "AVERAGE-BANDWIDTH",
                  growth.mean()));
        }
      }
      lines.removeIf(HlsTrack::isNamedBy);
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

  /** Returns a new master playlist for a lone media playlist, which cannot name a track itself. */
  byte[] masterFor(VideoPlaylist video, @Nullable String track) throws IOException {
    PlaylistFile media = video.file;
    List<String> lines = new ArrayList<>(List.of("#EXTM3U"));
    if (track != null) {
      lines.add(trackTag(track));
    }
    lines.add("#EXT-X-STREAM-INF:BANDWIDTH=" + rates(media, false).peak() + codecsAttribute(video));
    lines.add(
        URLEncoder.encode(String.valueOf(media.path().getFileName()), StandardCharsets.UTF_8)
            .replace("+", "%20"));
    return bytes(lines);
  }

  /**
   * Returns the CODECS attribute with its comma, or "" unless all codecs are known, because a list
   * that lacks one misleads players.
   */
  private static String codecsAttribute(VideoPlaylist video) throws IOException {
    Set<String> codecs = new LinkedHashSet<>();
    for (SegmentRun run : video.runs()) {
      Optional<List<String>> names = run.codecs();
      if (names.isEmpty()) {
        return "";
      }
      codecs.addAll(names.get());
    }
    return ",CODECS=\"" + String.join(",", codecs) + "\"";
  }

  private void moveRange(List<String> lines, Path path, Playlist.Resource resource) {
    long start = segments.newOffset(path, resource.start());
    long length = segments.newOffset(path, resource.start() + resource.length()) - start;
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

  /** Returns the rates of a playlist's new segments, or of only the bytes that they have gained. */
  private BitRates rates(PlaylistFile file, boolean onlyGrowth) throws IOException {
    LongList sizes = new LongList();
    LongList durations = new LongList();
    for (Playlist.Segment segment : file.playlist().segments) {
      if (!segment.gap()
          && segment.nanos() > 0
          && file.find(segment.resource().address()).isPresent()) {
        FileRange old = file.rangeOf(segment.resource());
        long size =
            segments.newOffset(old.file(), old.end()) - segments.newOffset(old.file(), old.start());
        sizes.add(onlyGrowth ? size - old.size() : size);
        durations.add(segment.nanos());
      }
    }
    return BitRates.of(sizes.toArray(), durations.toArray(), file.playlist().targetNanos);
  }

  /** Returns a tag with a numeric attribute increased, if the tag has that attribute. */
  private static String raised(String line, String attribute, long more) {
    String value = Attributes.get(line, attribute);
    return value.matches("\\d{1,15}")
        ? Attributes.replace(line, attribute, Long.toString(Long.parseLong(value) + more))
        : line;
  }

  private static String trackTag(String track) {
    return "#EXT-X-SESSION-DATA:DATA-ID=\"" + HlsTrack.DATA_ID + "\",VALUE=\"" + track + "\"";
  }

  private static byte[] bytes(List<String> lines) {
    return (String.join("\n", lines) + "\n").getBytes(StandardCharsets.UTF_8);
  }
}
