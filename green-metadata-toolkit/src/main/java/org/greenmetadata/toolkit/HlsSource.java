package org.greenmetadata.toolkit;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.greenmetadata.Timeline;
import org.greenmetadata.Transfer;
import org.greenmetadata.isobmff.internal.presentation.ListedFile;
import org.greenmetadata.isobmff.internal.presentation.MediaPresentation;
import org.greenmetadata.toolkit.internal.download.ServerFile;
import org.greenmetadata.toolkit.internal.hls.HlsMetadata;
import org.greenmetadata.toolkit.internal.hls.HlsPresentation;
import org.greenmetadata.toolkit.internal.hls.PlaylistFile;
import org.greenmetadata.toolkit.internal.hls.VideoPlaylist;
import org.greenmetadata.ts.TsCodec;
import org.jspecify.annotations.Nullable;

/**
 * An HLS master or media playlist, on disk or at an address.
 *
 * <p>For a master playlist, the metadata is the track that the master names, and no segment is
 * read. For a single rendition, which the options pick or whose own playlist was opened, the
 * metadata is the sections in its segments if those are clear TS, and the master's track otherwise.
 */
final class HlsSource extends PresentationSource {
  private final Map<Integer, Boolean> startsAsSdr = new HashMap<>();

  /** Reading a rendition's sections takes a pass over all its segments, so it is done once. */
  private final Map<Integer, Optional<Timeline>> metadataByPosition = new HashMap<>();

  private @Nullable PlaylistFile top;
  private @Nullable HlsPresentation presentation;
  private boolean hasReadTrack;
  private Optional<Timeline> track = Optional.empty();

  HlsSource(Input input, JobOptions options) {
    super(input, FileKind.PLAYLIST, options);
  }

  HlsPresentation presentation() throws IOException {
    if (presentation == null) {
      presentation = new HlsPresentation(top());
    }
    return presentation;
  }

  @Override
  boolean hasMetadata() throws FileException {
    return FileException.on(
        name, () -> hasLocation() && (trackOfMaster().isPresent() || read(chosen()).isPresent()));
  }

  @Override
  boolean hasSeparateMetadata() throws FileException {
    return FileException.on(
        name,
        () ->
            hasLocation()
                && (trackOfMaster().isPresent()
                    || (isShared(chosen()) && read(chosen()).isPresent())));
  }

  @Override
  Timeline ownMetadata() throws FileException {
    Optional<Timeline> track = FileException.on(name, this::trackOfMaster);
    return track.isPresent() ? track.get() : super.ownMetadata();
  }

  @Override
  Timeline metadataToPlay(boolean withPictures) throws FileException {
    return FileException.on(
        name,
        () -> {
          Timeline track = withPictures ? trackOfMaster().orElse(null) : null;
          return track == null || isShared(chosen())
              ? metadata()
              : HlsMetadata.onPictureClock(presentation(), track);
        });
  }

  @Override
  Collection<Path> files() throws FileException {
    return input.remote() != null
        ? List.of()
        : FileException.on(name, () -> presentation().namedFiles());
  }

  @Override
  FileException notAVideo() {
    return new FileException(name, FileException.Problem.PLAYLIST, "is a playlist, not a video");
  }

  @Override
  MediaPresentation media() throws IOException {
    return presentation().media();
  }

  @Override
  long timescale() {
    return TsCodec.TIMESCALE;
  }

  @Override
  int videoCount() throws IOException {
    return presentation().videos().size();
  }

  @Override
  boolean isEncrypted(int position) throws IOException {
    return playlistAt(position).isEncrypted();
  }

  /**
   * The metadata does not apply to an HDR rendition. A playlist need not mark HDR, so this decodes
   * the first picture.
   */
  @Override
  boolean metadataAppliesTo(int position) throws IOException {
    VideoPlaylist video = playlistAt(position);
    if (video.rendition.signalledHdr || video.isEncrypted() || !isShared(position)) {
      return !video.rendition.signalledHdr;
    }
    Boolean known = startsAsSdr.get(position);
    if (known == null) {
      known = transferOf(video.firstSegmentsWithPictures()) == Transfer.SDR;
      startsAsSdr.put(position, known);
    }
    return known;
  }

  @Override
  Timeline storedMetadata(int position) throws IOException {
    VideoPlaylist video = playlistAt(position);
    String subject = presentation().isMaster() ? video.rendition.name : "it";
    return read(position)
        .orElseThrow(
            () ->
                new FileException(
                    name, FileException.Problem.PLAYLIST, subject + " has no Green Metadata"));
  }

  @Override
  boolean isShared(int position) throws IOException {
    return !playlistAt(position).takesSections();
  }

  @Override
  Optional<Timeline> trackBesideOwnMetadata(int position) throws IOException {
    Timeline track = isShared(position) ? null : track().orElse(null);
    return track == null
        ? Optional.empty()
        : Optional.of(HlsMetadata.onPictureClock(presentation(), track));
  }

  @Override
  boolean hasOnlyTheTrack(int position) throws IOException {
    return !isShared(position) && read(position).isEmpty() && track().isPresent();
  }

  private PlaylistFile top() throws IOException {
    if (top == null) {
      ServerFile remote = input.remote();
      top = PlaylistFile.read(remote != null ? remote : new ListedFile.OnDisk(path()), Map.of());
    }
    return top;
  }

  /**
   * Reads the track that this master names; empty for other playlists, or if the options pick a
   * rendition.
   */
  private Optional<Timeline> trackOfMaster() throws IOException {
    return options.track().isEmpty() && top().playlist().isMaster() ? track() : Optional.empty();
  }

  /** Reads the track once, since all renditions share it and a film's has megabytes. */
  private Optional<Timeline> track() throws IOException {
    if (!hasReadTrack) {
      track =
          top().playlist().isMaster()
              ? HlsMetadata.trackOfMaster(top())
              : HlsMetadata.trackOfMediaPlaylist(presentation());
      hasReadTrack = true;
    }
    return track;
  }

  private Optional<Timeline> read(int position) throws IOException {
    Optional<Timeline> timeline = metadataByPosition.get(position);
    if (timeline == null) {
      timeline = isShared(position) ? track() : HlsMetadata.sections(media().runsAt(position));
      metadataByPosition.put(position, timeline);
    }
    return timeline;
  }

  private VideoPlaylist playlistAt(int position) throws IOException {
    return presentation().videos().get(position);
  }
}
