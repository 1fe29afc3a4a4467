package org.greenmetadata.toolkit;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.UnaryOperator;
import org.greenmetadata.Timeline;
import org.greenmetadata.Transfer;
import org.greenmetadata.generate.MetadataVerifier;
import org.greenmetadata.generate.Violation;
import org.greenmetadata.internal.carriage.Shifts;
import org.greenmetadata.isobmff.internal.ladder.ClearSource;
import org.greenmetadata.toolkit.internal.hls.HlsMetadata;
import org.greenmetadata.toolkit.internal.hls.HlsPresentation;
import org.greenmetadata.toolkit.internal.hls.Rendition;
import org.greenmetadata.toolkit.internal.hls.Run;
import org.greenmetadata.toolkit.result.Verification;
import org.greenmetadata.ts.TsCodec;
import org.jspecify.annotations.Nullable;

/** An HLS playlist as the input of the jobs that read. Its video is one rendition. */
final class PlaylistSource {
  private final Path path;
  private final GreenMetadata options;
  private final HlsPresentation presentation;
  private final Rendition chosen;

  /** Without a track in the options, the rendition is the first that is clear. */
  PlaylistSource(Path path, GreenMetadata options) throws FileException {
    this.path = path;
    this.options = options;
    this.presentation = FileException.on(path, () -> new HlsPresentation(path));
    List<Rendition> all = presentation.renditions();
    int position =
        options.track.orElse(
            1 + Math.max(0, all.stream().map(Rendition::isEncrypted).toList().indexOf(false)));
    if (position < 1 || position > all.size()) {
      throw new FileException(
          path,
          FileException.Problem.BAD_DATA,
          "there is no video " + position + "; it has " + all.size());
    }
    this.chosen = all.get(position - 1);
  }

  boolean hasPictures() {
    return !chosen.isEncrypted();
  }

  Timeline metadata() throws FileException {
    return metadataOf(chosen).timeline();
  }

  boolean hasMetadata() throws FileException {
    return FileException.on(path, () -> HlsMetadata.find(presentation, chosen)).isPresent();
  }

  Timeline align(Timeline timeline) throws FileException {
    return FileException.on(
        path,
        () -> Shifts.moved(ClearSource.place(timeline, 0, chosen.end()), TsCodec.TIMESCALE, 0));
  }

  Footage footage() throws FileException {
    return footageOf(chosen);
  }

  /** Checks the rendition that the options pick, or else every clear one that has metadata. */
  Verification verify(@Nullable Timeline given, UnaryOperator<Timeline> withTargets)
      throws FileException {
    Verification first = verify(chosen, given, withTargets);
    long frames = first.frames();
    List<Violation> violations = new ArrayList<>(first.violations());
    for (Rendition other :
        options.track.isPresent() ? List.<Rendition>of() : presentation.renditions()) {
      if (other.equals(chosen)) {
        continue;
      }
      if (other.isEncrypted()
          || other.isSignalledHdr()
          || footageOf(other).transfer() != Transfer.SDR) {
        options.tell(
            path, Notice.Kind.NOTE, other.name() + " is encrypted or HDR, and is not checked");
      } else {
        Verification next = verify(other, given, withTargets);
        frames += next.frames();
        violations.addAll(next.violations());
      }
    }
    violations.sort(Comparator.comparingLong(Violation::time));
    return new Verification(first.timeline(), frames, violations);
  }

  private Verification verify(
      Rendition rendition, @Nullable Timeline given, UnaryOperator<Timeline> withTargets)
      throws FileException {
    Footage footage = footageOf(rendition);
    HlsMetadata metadata = given == null ? metadataOf(rendition) : new HlsMetadata(given, true);
    Timeline timeline = withTargets.apply(metadata.timeline());
    MetadataVerifier verifier = options.verifier(timeline);
    Verification result =
        footage.verify(timeline, metadata.shared() ? verifier.allowSharedSamples() : verifier);
    return new Verification(
        timeline,
        result.frames(),
        result.violations().stream()
            .map(
                found ->
                    new Violation(
                        found.rule(), found.time(), rendition.name() + ": " + found.detail()))
            .toList());
  }

  /** The one track of a presentation is for its SDR renditions alone. */
  private HlsMetadata metadataOf(Rendition rendition) throws FileException {
    HlsMetadata found = storedMetadataOf(rendition);
    if (!found.shared()
        || !(rendition.isSignalledHdr()
            || (!rendition.isEncrypted() && footageOf(rendition).transfer() != Transfer.SDR))) {
      return found;
    }
    Timeline track = found.timeline();
    return new HlsMetadata(
        Timeline.of(
            track.format(),
            List.of(track.samples().get(0).undimmedAt(track.startTime())),
            track.endTime()),
        true);
  }

  private HlsMetadata storedMetadataOf(Rendition rendition) throws FileException {
    return FileException.on(path, () -> HlsMetadata.find(presentation, rendition))
        .orElseThrow(
            () ->
                new FileException(
                    path,
                    FileException.Problem.PLAYLIST,
                    (presentation.isMaster() ? rendition.name() : "it")
                        + " has no Green Metadata"));
  }

  private Footage footageOf(Rendition rendition) throws FileException {
    if (rendition.isEncrypted()) {
      throw new FileException(
          path,
          FileException.Problem.BAD_DATA,
          "the video is encrypted, so its pictures cannot be read");
    }
    List<Footage.Piece> pieces = new ArrayList<>();
    for (Run run : rendition.runs()) {
      pieces.add(
          new Footage.Piece(
              new Source(path.toString(), null, run::open, options.forMainVideo()),
              run.start(),
              run.start() - FileException.on(path, run::origin)));
    }
    return new Footage(pieces);
  }
}
