package org.greenmetadata.toolkit.internal.hls;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.greenmetadata.GreenMetadataException;

/** A media playlist with video. */
public final class Rendition {
  private static final Pattern VIDEO_CODEC =
      Pattern.compile("(?is).*(avc|hvc|hev|dvh|dva|av01|vp0|vvc|mp4v).*");

  final PlaylistFile file;
  final boolean signalledHdr;
  private final String name;
  private final List<Run> runs = new ArrayList<>();

  /** Takes its line in the master, or "". */
  private Rendition(PlaylistFile file, String name, String tag) throws IOException {
    this.file = file;
    this.name = name;
    this.signalledHdr = Set.of("PQ", "HLG").contains(Attributes.get(tag, "VIDEO-RANGE"));
    long time = 0;
    Run run = null;
    for (Playlist.Segment segment : file.playlist().segments) {
      PlaylistFile.Span map = segment.map() == null ? null : file.span(segment.map());
      if (segment.gap()) {
        run = null;
      } else {
        if (run == null || segment.discontinuity() || !Objects.equals(map, run.map)) {
          run = new Run(time, map);
          runs.add(run);
        }
        run.segments.add(file.span(segment.resource()));
        run.encrypted |= segment.encrypted();
        run.end += segment.nanos();
      }
      time += segment.nanos();
    }
    Map<PlaylistFile.Span, Long> uses =
        runs.stream()
            .flatMap(own -> own.segments.stream())
            .collect(Collectors.groupingBy(span -> span, Collectors.counting()));
    runs.forEach(
        own ->
            own.repeated = own.segments.stream().anyMatch(span -> uses.getOrDefault(span, 0L) > 1));
  }

  /** Returns nothing for sound alone. Where that is encrypted, only its codecs tell. */
  static Optional<Rendition> of(PlaylistFile file, String name, String tag) throws IOException {
    String codecs = Attributes.get(tag, "CODECS");
    Rendition rendition = new Rendition(file, name, tag);
    boolean video =
        !rendition.runs.isEmpty()
            && (rendition.runs.get(0).encrypted
                ? codecs.isEmpty() || VIDEO_CODEC.matcher(codecs).matches()
                : rendition.runs.get(0).hasVideo());
    for (Run run :
        video || VIDEO_CODEC.matcher(codecs).matches() ? rendition.runs : List.<Run>of()) {
      run.checkSegments();
    }
    return video ? Optional.of(rendition) : Optional.empty();
  }

  public String name() {
    return name;
  }

  public List<Run> runs() {
    return runs;
  }

  public boolean isEncrypted() {
    return runs.stream().anyMatch(run -> run.encrypted);
  }

  /** Returns whether the master says so. */
  public boolean isSignalledHdr() {
    return signalledHdr;
  }

  public long end() {
    return runs.get(runs.size() - 1).end;
  }

  boolean takesSections() throws IOException {
    for (Run run : runs) {
      if (!run.takesSections()) {
        return false;
      }
    }
    return true;
  }

  GreenMetadataException blame(GreenMetadataException e) {
    GreenMetadataException blamed = new GreenMetadataException(name + ": " + e.getMessage());
    blamed.initCause(e);
    return blamed;
  }
}
