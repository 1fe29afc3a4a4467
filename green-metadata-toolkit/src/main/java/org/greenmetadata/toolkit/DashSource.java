package org.greenmetadata.toolkit;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import org.greenmetadata.Timeline;
import org.greenmetadata.generate.Violation;
import org.greenmetadata.internal.Ticks;
import org.greenmetadata.isobmff.dash.DashReader;
import org.greenmetadata.isobmff.internal.dash.DashPresentation;
import org.greenmetadata.isobmff.internal.dash.IndicationCheck;
import org.greenmetadata.isobmff.internal.presentation.MediaPresentation;
import org.greenmetadata.isobmff.internal.presentation.Run;
import org.jspecify.annotations.Nullable;

/** A static DASH manifest on disk. A rendition is the video at one position in each period. */
final class DashSource extends PresentationSource {
  private @Nullable DashPresentation presentation;

  /** All videos share the display track, which may be thousands of files. */
  private @Nullable Timeline displayTrack;

  DashSource(Input input, JobOptions options) {
    super(input, FileKind.XML, options);
  }

  DashPresentation presentation() throws IOException {
    if (presentation == null) {
      presentation = new DashPresentation(path(), options.folders());
    }
    return presentation;
  }

  @Override
  boolean hasMetadata() throws FileException {
    return input.path() != null && FileException.on(name, () -> presentation().hasMetadata());
  }

  @Override
  Collection<Path> files() throws FileException {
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
  boolean isDescribed(int position) throws IOException {
    return presentation().hasMetadataFor(position);
  }

  @Override
  Timeline storedMetadata(int position) throws IOException {
    if (!presentation().hasMetadata()) {
      throw new FileException(name, FileException.Problem.MANIFEST, "it has no Green Metadata");
    }
    if (displayTrack == null) {
      displayTrack = DashReader.open(path(), options.folders()).timeline();
    }
    return displayTrack;
  }

  @Override
  boolean isShared(int position) {
    return true;
  }

  @Override
  List<Run> runsToVerify(int position) throws IOException {
    return presentation().runsWithMetadata(position);
  }

  @Override
  List<Violation> furtherViolations() throws IOException {
    return IndicationCheck.violations(presentation());
  }
}
