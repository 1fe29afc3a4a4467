package org.greenmetadata.toolkit;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import org.greenmetadata.Timeline;
import org.greenmetadata.client.internal.DashFetcher;
import org.greenmetadata.client.internal.Downloader.Document;
import org.greenmetadata.generate.Violation;
import org.greenmetadata.internal.Ticks;
import org.greenmetadata.isobmff.dash.DashReader;
import org.greenmetadata.isobmff.internal.dash.DashPresentation;
import org.greenmetadata.isobmff.internal.dash.IndicationCheck;
import org.greenmetadata.isobmff.internal.presentation.FileRange;
import org.greenmetadata.isobmff.internal.presentation.MediaPresentation;
import org.greenmetadata.isobmff.internal.presentation.Run;
import org.greenmetadata.toolkit.internal.download.ServerFile;
import org.greenmetadata.toolkit.internal.download.ServerManifestFiles;
import org.jspecify.annotations.Nullable;

/**
 * A static DASH manifest, on disk or at an address. A rendition is the video at one position in
 * each period.
 */
final class DashSource extends PresentationSource {
  /**
   * A track in more files than this, as releases up to 1.1.0 wrote it, is downloaded with progress.
   */
  private static final int MAX_FILES_WITHOUT_PROGRESS = 10;

  private @Nullable DashPresentation presentation;
  private boolean hasFetchedVideos;

  /**
   * The dimming metadata. It is read once, since all videos share it and it may be thousands of
   * files.
   */
  private @Nullable Timeline displayTrack;

  DashSource(Input input, JobOptions options) {
    super(input, FileKind.XML, options);
  }

  DashPresentation presentation() throws IOException {
    if (presentation == null) {
      ServerFile remote = input.remote();
      if (remote == null) {
        presentation = new DashPresentation(path(), options.folders());
      } else {
        Document manifest = remote.stored().whole();
        presentation =
            new DashPresentation(
                manifest.bytes(),
                manifest.address(),
                new ServerManifestFiles(remote.downloads(), manifest));
      }
    }
    return presentation;
  }

  /** Opens the metadata tracks as a player does. */
  DashReader reader() throws IOException {
    ServerFile remote = input.remote();
    if (remote == null) {
      return DashReader.open(path(), options.folders());
    }
    List<FileRange> track = presentation().displayTrackSegments();
    if (track.stream().map(FileRange::source).distinct().count() > MAX_FILES_WITHOUT_PROGRESS) {
      remote.downloads().fetchSegments(track);
    }
    return DashFetcher.readerOf(remote.downloads().storage(), remote.stored().whole());
  }

  @Override
  boolean hasMetadata() throws FileException {
    return hasLocation() && FileException.on(name, () -> presentation().hasMetadata());
  }

  @Override
  Collection<Path> files() throws FileException {
    if (input.remote() != null) {
      return List.of();
    }
    Set<Path> files = FileException.on(name, () -> presentation().namedFiles());
    files.add(path());
    return files;
  }

  @Override
  FileException notAVideo() {
    return new FileException(name, FileException.Problem.MANIFEST, "is XML, not a video");
  }

  @Override
  MediaPresentation media() throws IOException {
    fetchVideos();
    return presentation().media();
  }

  @Override
  long timescale() {
    return Ticks.MICROS;
  }

  @Override
  int videoCount() throws IOException {
    return presentation().videoCount();
  }

  @Override
  boolean isEncrypted(int position) throws IOException {
    return presentation().isProtected(position);
  }

  @Override
  boolean metadataAppliesTo(int position) throws IOException {
    return presentation().hasMetadataFor(position);
  }

  @Override
  Timeline storedMetadata(int position) throws IOException {
    if (!presentation().hasMetadata()) {
      throw new FileException(name, FileException.Problem.MANIFEST, "it has no Green Metadata");
    }
    if (displayTrack == null) {
      displayTrack = reader().timeline();
    }
    return displayTrack;
  }

  @Override
  boolean isShared(int position) {
    return true;
  }

  @Override
  List<Run> runsToVerify(int position) throws IOException {
    fetchVideos();
    return presentation().runsWithMetadata(position);
  }

  @Override
  List<Violation> furtherViolations() throws IOException {
    return IndicationCheck.violations(presentation());
  }

  /** Downloads the video segments of a manifest at an address, with progress. */
  private void fetchVideos() throws IOException {
    ServerFile remote = input.remote();
    if (remote != null && !hasFetchedVideos) {
      remote.downloads().fetchSegments(presentation().videoSegments());
      hasFetchedVideos = true;
    }
  }
}
