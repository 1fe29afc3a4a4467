package org.greenmetadata.toolkit;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import org.greenmetadata.Timeline;
import org.greenmetadata.Transfer;
import org.greenmetadata.isobmff.internal.presentation.MediaPresentation;
import org.greenmetadata.toolkit.internal.hls.HlsMetadata;
import org.greenmetadata.toolkit.internal.hls.HlsPresentation;
import org.greenmetadata.toolkit.internal.hls.VideoPlaylist;
import org.greenmetadata.ts.TsCodec;
import org.jspecify.annotations.Nullable;

/** An HLS master or media playlist on disk. */
final class HlsSource extends PresentationSource {
  private final Map<Integer, Boolean> startsAsSdr = new HashMap<>();
  private @Nullable HlsPresentation presentation;

  HlsSource(Input input, JobOptions options) {
    super(input, FileKind.PLAYLIST, options);
  }

  HlsPresentation presentation() throws IOException {
    if (presentation == null) {
      presentation = new HlsPresentation(path());
    }
    return presentation;
  }

  @Override
  boolean hasMetadata() throws FileException {
    return FileException.on(
        name,
        () ->
            input.path() != null
                && HlsMetadata.read(presentation(), playlistAt(chosen())).isPresent());
  }

  @Override
  Collection<Path> files() throws FileException {
    return FileException.on(name, () -> presentation().namedFiles());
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
   * A playlist does not say which renditions its track is for, so the first picture has to tell.
   */
  @Override
  boolean isDescribed(int position) throws IOException {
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
    return HlsMetadata.read(presentation(), video)
        .orElseThrow(
            () ->
                new FileException(
                    name, FileException.Problem.PLAYLIST, subject + " has no Green Metadata"));
  }

  @Override
  boolean isShared(int position) throws IOException {
    return !playlistAt(position).takesSections();
  }

  private VideoPlaylist playlistAt(int position) throws IOException {
    return presentation().videos().get(position);
  }
}
