package org.greenmetadata.isobmff.internal.dash;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.internal.Text;
import org.greenmetadata.isobmff.internal.boxes.GreenBoxes;
import org.greenmetadata.isobmff.internal.dash.Manifest.Period;
import org.greenmetadata.isobmff.internal.presentation.FileRange;
import org.greenmetadata.isobmff.internal.presentation.MediaPresentation;
import org.greenmetadata.isobmff.internal.presentation.Run;
import org.jspecify.annotations.Nullable;

/**
 * A static DASH manifest, on disk or from a server, and its videos as a {@link MediaPresentation}.
 * A video's position is its place among the videos of its period, from 0. A display track is the
 * {@code dfce} track that tells a player how far to dim. Media segments are opened only on demand.
 */
public final class DashPresentation {
  final Manifest manifest;
  final ManifestFiles files;

  /** The periods that are played and have video. */
  final List<Period> periods = new ArrayList<>();

  private final List<List<DashVideo>> videosByPeriod = new ArrayList<>();
  private @Nullable MediaPresentation media;

  /**
   * Parses a manifest on disk.
   *
   * @param byAddress the folder that holds the files below each remote address
   * @throws GreenMetadataException if it is damaged or dynamic
   */
  public DashPresentation(Path file, Map<URI, Path> byAddress) throws IOException {
    this(Text.readBytes(file), file.toAbsolutePath().normalize().toUri(), new Folders(byAddress));
  }

  /**
   * Parses a manifest whose relative addresses count from {@code location}.
   *
   * @throws GreenMetadataException if it is damaged or dynamic
   */
  public DashPresentation(byte[] bytes, URI location, ManifestFiles files) throws IOException {
    this.manifest = new Manifest(bytes, location);
    this.files = files;
    for (Period period : manifest.periods) {
      if (period.duration() != 0 && !videosOf(period).isEmpty()) {
        periods.add(period);
      }
    }
  }

  /**
   * Returns the local folders that hold the manifest's files. Call this only for a manifest on
   * disk, which is the only kind that is ever rewritten.
   */
  Folders folders() {
    return (Folders) files;
  }

  /** Returns the segments of all videos, period by period, without reading them. */
  public List<FileRange> videoSegments() throws IOException {
    List<FileRange> ranges = new ArrayList<>();
    for (Period period : periods) {
      for (Representation video : videosOf(period)) {
        ranges.addAll(DashVideo.locate(video, files).ranges());
      }
    }
    return ranges;
  }

  /** Returns the segments of the display tracks, without reading them. */
  public List<FileRange> displayTrackSegments() throws IOException {
    List<FileRange> ranges = new ArrayList<>();
    for (Period period : manifest.periods) {
      List<Representation> tracks = period.withCodec(GreenBoxes.SAMPLE_ENTRY);
      if (!tracks.isEmpty()) {
        ranges.addAll(DashVideo.locate(tracks.get(0), files).ranges());
      }
    }
    return ranges;
  }

  /**
   * Returns the files that a manifest on disk names, of any representation. They may be missing.
   */
  public Set<Path> namedFiles() {
    Set<Path> paths = new HashSet<>();
    for (Period period : manifest.periods) {
      for (Representation representation : period.representations()) {
        try {
          for (URI address : representation.addresses()) {
            paths.add(folders().pathOf(address));
          }
        } catch (GreenMetadataException notOnDisk) {
          // The sound may be on a server, for example. Opening such a file reports the error.
        }
      }
    }
    return paths;
  }

  /** Returns the most videos that any period has. */
  public int videoCount() {
    return periods.stream().mapToInt(period -> videosOf(period).size()).max().orElse(0);
  }

  /** Returns whether any period has a display track. */
  public boolean hasMetadata() {
    return manifest.hasDisplayTrack();
  }

  /** Returns whether a display track is meant for the video at a position, in some period. */
  public boolean hasMetadataFor(int position) {
    return periods.stream().anyMatch(period -> hasMetadataFor(period, position));
  }

  /**
   * Returns the segments of the video at a position, as one {@link Run} for each period in which a
   * display track describes that video.
   */
  public List<Run> runsWithMetadata(int position) throws IOException {
    List<Run> runs = new ArrayList<>();
    for (int i = 0; i < periods.size(); i++) {
      if (hasMetadataFor(periods.get(i), position)) {
        runs.add(videosByPeriod().get(i).get(position).run);
      }
    }
    return runs;
  }

  /** Returns whether the manifest calls the video at a position encrypted, in some period. */
  public boolean isProtected(int position) {
    return periods.stream()
        .map(DashPresentation::videosOf)
        .anyMatch(videos -> position < videos.size() && videos.get(position).isProtected());
  }

  /** Returns a warning for each video that is left out because it only enhances another. */
  public List<String> warnings() {
    return manifest.periods.stream()
        .flatMap(period -> period.videos().stream())
        .filter(Representation::isDependent)
        .map(video -> DashVideo.nameOf(video) + " cannot be decoded alone, and gets no metadata")
        .collect(Collectors.toList());
  }

  /**
   * Returns where all pictures lie in the presentation, for which it reads the boxes of all video
   * segments.
   *
   * @throws GreenMetadataException if there is no video, or a segment is remote, missing or damaged
   */
  public MediaPresentation media() throws IOException {
    if (media == null) {
      media = readMedia();
    }
    return media;
  }

  private MediaPresentation readMedia() throws IOException {
    List<MediaPresentation.Stretch> stretches = new ArrayList<>();
    List<Run> firstVideos = new ArrayList<>();
    long end = 0;
    for (Period period : periods) {
      List<Run> runs =
          videosByPeriod().get(stretches.size()).stream()
              .map(video -> video.run)
              .collect(Collectors.toList());
      stretches.add(new MediaPresentation.Stretch(period.start(), period.start(), runs));
      firstVideos.add(runs.get(0));
      end = runs.stream().mapToLong(run -> run.end).max().getAsLong();
    }
    if (stretches.isEmpty()) {
      throw new GreenMetadataException("there is no video in it");
    }
    Run.markGaps(firstVideos);
    List<Run> opening = stretches.get(0).runs();
    Run first =
        opening.stream()
            .filter(run -> !run.rendition.signalledHdr)
            .findFirst()
            .orElse(opening.get(0));
    return new MediaPresentation(stretches, first.start, end);
  }

  /** Returns the videos with their segments, for each of the {@link #periods}. */
  List<List<DashVideo>> videosByPeriod() throws IOException {
    for (int i = videosByPeriod.size(); i < periods.size(); i++) {
      long until = i + 1 < periods.size() ? periods.get(i + 1).start() : Long.MAX_VALUE;
      List<DashVideo> own = new ArrayList<>();
      Set<String> ids = new HashSet<>();
      for (Representation video : videosOf(periods.get(i))) {
        if (!video.id().matches("\\S+") || !ids.add(video.id())) {
          throw new GreenMetadataException(
              "each video representation needs an id of its own, without spaces");
        }
        own.add(new DashVideo(video, own.size(), periods.get(i), until, files));
      }
      videosByPeriod.add(own);
    }
    return videosByPeriod;
  }

  /** A display track without an {@code associationId} is meant for every video of its period. */
  private static boolean hasMetadataFor(Period period, int position) {
    List<Representation> tracks = period.withCodec(GreenBoxes.SAMPLE_ENTRY);
    List<Representation> videos = videosOf(period);
    return !tracks.isEmpty()
        && position < videos.size()
        && (tracks.get(0).attribute("associationId").isEmpty()
            || tracks.get(0).describes(videos.get(position)));
  }

  private static List<Representation> videosOf(Period period) {
    return period.videos().stream()
        .filter(video -> !video.isDependent())
        .collect(Collectors.toList());
  }
}
