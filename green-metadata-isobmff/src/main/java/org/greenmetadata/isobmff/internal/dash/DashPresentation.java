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
import org.greenmetadata.isobmff.internal.presentation.MediaPresentation;
import org.greenmetadata.isobmff.internal.presentation.Run;
import org.jspecify.annotations.Nullable;

/**
 * A manifest on disk, read into the presentation model. Media segments are opened only on demand.
 */
public final class DashPresentation {
  final Manifest manifest;
  final Folders folders;

  /** The periods that are played and have video. */
  final List<Period> periods = new ArrayList<>();

  private final List<List<DashVideo>> located = new ArrayList<>();
  private @Nullable MediaPresentation media;

  /**
   * Parses a manifest.
   *
   * @param byAddress the folder that holds the files below each remote address
   * @throws GreenMetadataException if it is damaged or dynamic
   */
  public DashPresentation(Path file, Map<URI, Path> byAddress) throws IOException {
    manifest = new Manifest(Text.readBytes(file), file.toAbsolutePath().normalize().toUri());
    folders = new Folders(byAddress);
    for (Period period : manifest.periods) {
      if (period.duration() != 0 && !videosOf(period).isEmpty()) {
        periods.add(period);
      }
    }
  }

  /**
   * Returns the files on disk that the manifest names, of any representation. They may be missing.
   */
  public Set<Path> namedFiles() {
    Set<Path> files = new HashSet<>();
    for (Period period : manifest.periods) {
      for (Representation representation : period.representations()) {
        try {
          for (URI address : representation.addresses()) {
            files.add(folders.pathOf(address));
          }
        } catch (GreenMetadataException notOnDisk) {
          // The sound may be on a server, for example. A job that needs these files reports it.
        }
      }
    }
    return files;
  }

  /** Returns the most videos that any period has. */
  public int videoCount() {
    return periods.stream().mapToInt(period -> videosOf(period).size()).max().orElse(0);
  }

  /** Returns whether any period has a display track. */
  public boolean hasMetadata() {
    return manifest.periods.stream()
        .anyMatch(period -> !period.withCodec(GreenBoxes.SAMPLE_ENTRY).isEmpty());
  }

  /** Returns whether a display track is meant for the video at a position, in some period. */
  public boolean hasMetadataFor(int position) {
    return periods.stream().anyMatch(period -> hasMetadataFor(period, position));
  }

  /**
   * Returns the runs of the videos at a position, in the periods where a display track is meant for
   * them.
   */
  public List<Run> runsWithMetadata(int position) throws IOException {
    List<Run> runs = new ArrayList<>();
    for (int i = 0; i < periods.size(); i++) {
      if (hasMetadataFor(periods.get(i), position)) {
        runs.add(located().get(i).get(position).run);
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
   * Returns the model, for which it reads the boxes of all video segments.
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
          located().get(stretches.size()).stream()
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

  /** Returns the videos on disk, for each of the {@link #periods}. */
  List<List<DashVideo>> located() throws IOException {
    for (int i = located.size(); i < periods.size(); i++) {
      long until = i + 1 < periods.size() ? periods.get(i + 1).start() : Long.MAX_VALUE;
      List<DashVideo> own = new ArrayList<>();
      Set<String> ids = new HashSet<>();
      for (Representation video : videosOf(periods.get(i))) {
        if (!video.id().matches("\\S+") || !ids.add(video.id())) {
          throw new GreenMetadataException(
              "each video representation needs an id of its own, without spaces");
        }
        own.add(new DashVideo(video, own.size(), periods.get(i), until, folders));
      }
      located.add(own);
    }
    return located;
  }

  /** A track that names no video is meant for any. */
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
