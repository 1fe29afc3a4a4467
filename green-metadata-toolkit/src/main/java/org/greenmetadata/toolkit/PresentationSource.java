package org.greenmetadata.toolkit;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.Timeline;
import org.greenmetadata.Transfer;
import org.greenmetadata.ffmpeg.VideoFrame;
import org.greenmetadata.generate.Violation;
import org.greenmetadata.internal.Ticks;
import org.greenmetadata.internal.carriage.Shifts;
import org.greenmetadata.isobmff.internal.presentation.MediaPresentation;
import org.greenmetadata.isobmff.internal.presentation.Run;
import org.greenmetadata.isobmff.internal.presentation.Segments;
import org.greenmetadata.toolkit.result.Verification;
import org.jspecify.annotations.Nullable;

/**
 * An HLS or DASH presentation, on disk or at an address, for the jobs that read its metadata or its
 * pictures. The playlist or manifest is parsed when a job first needs it.
 *
 * <p>A job on one video takes one rendition, known by its position among the videos, from 0. That
 * is the rendition whose number the options give as the track, or else the first clear rendition
 * that the metadata applies to.
 */
abstract class PresentationSource extends Source {
  private static final String ENCRYPTED =
      "the video is encrypted, so its pictures cannot be read; inspect, extract and report take its metadata alone";

  PresentationSource(Input input, FileKind kind, JobOptions options) {
    super(input, kind, options);
  }

  /** Returns the times of all renditions' pictures. This reads or downloads the video segments. */
  abstract MediaPresentation media() throws IOException;

  /** Returns the ticks a second in which this format's metadata is read. */
  abstract long timescale();

  abstract int videoCount() throws IOException;

  abstract boolean isEncrypted(int position) throws IOException;

  /** Returns false for a rendition that the metadata is not meant for, such as an HDR one. */
  abstract boolean metadataAppliesTo(int position) throws IOException;

  /** Reads the metadata that a player of a rendition finds, in presentation time. */
  abstract Timeline storedMetadata(int position) throws IOException;

  /**
   * Returns whether a rendition's {@link #storedMetadata} is one track for all renditions, which
   * states the lowest of their PSNRs.
   */
  abstract boolean isShared(int position) throws IOException;

  /**
   * Returns the shared track of a rendition that also has metadata in its segments. Players that
   * cannot read that metadata use the track.
   */
  Optional<Timeline> trackBesideOwnMetadata(int position) throws IOException {
    return Optional.empty();
  }

  /** Returns whether a rendition could carry metadata of its own, but has only the shared track. */
  boolean hasOnlyTheTrack(int position) throws IOException {
    return false;
  }

  /**
   * Returns the runs of segments, each decodable as one file, that a rendition's metadata covers.
   */
  List<Run> runsToVerify(int position) throws IOException {
    return media().runsAt(position);
  }

  /**
   * Returns the faults of other metadata, such as DASH's power indications, timed in {@link
   * #timescale} ticks.
   */
  List<Violation> furtherViolations() throws IOException {
    return List.of();
  }

  @Override
  final boolean hasChosenVideo() throws FileException {
    return FileException.on(name, () -> options.track().orElse(1) <= videoCount());
  }

  @Override
  final boolean hasPictures() throws FileException {
    return FileException.on(name, () -> !isEncrypted(chosen()));
  }

  @Override
  Timeline ownMetadata() throws FileException {
    return FileException.on(name, () -> metadataOf(chosen()));
  }

  @Override
  final Timeline align(Timeline timeline) throws FileException {
    return FileException.on(name, () -> Shifts.moved(media().align(timeline), timescale(), 0));
  }

  @Override
  final Footage footage() throws FileException {
    return FileException.on(name, () -> footageOf(media().runsAt(chosen())));
  }

  /**
   * Checks the rendition that the options pick, or else every clear rendition that the metadata
   * applies to.
   */
  @Override
  final Verification verify(@Nullable Timeline given, UnaryOperator<Timeline> withTargets)
      throws FileException {
    return FileException.on(
        name,
        () -> {
          int chosen = chosen();
          if (isEncrypted(chosen)) {
            throw new GreenMetadataException(ENCRYPTED);
          }
          Verification first = verifyRendition(chosen, given, withTargets);
          long frames = first.frames();
          List<Violation> violations = new ArrayList<>(first.violations());
          for (int other = 0; other < videoCount() && options.track().isEmpty(); other++) {
            if (other == chosen) {
              continue;
            }
            if (isEncrypted(other) || isHdr(other)) {
              note(
                  media().runsAt(other).get(0).rendition.name
                      + " is encrypted or HDR, and is not checked");
            } else if (given == null && !metadataAppliesTo(other)) {
              warn(
                  media().runsAt(other).get(0).rendition.name
                      + " has no Green Metadata, and is not checked");
            } else {
              Verification next = verifyRendition(other, given, withTargets);
              frames += next.frames();
              violations.addAll(next.violations());
            }
          }
          violations.addAll(given == null ? furtherViolations() : List.of());
          violations.sort(Comparator.comparingLong(Violation::time));
          return new Verification(first.timeline(), frames, violations);
        });
  }

  /** Returns whether the playlist or manifest is on disk or at an address, and not just bytes. */
  final boolean hasLocation() {
    return input.path() != null || input.remote() != null;
  }

  /** Returns the position of the rendition that the jobs use. */
  final int chosen() throws IOException {
    int count = videoCount();
    if (options.track().isPresent()) {
      int track = options.track().getAsInt();
      if (track < 1 || track > count) {
        throw new GreenMetadataException("there is no video " + track + "; it has " + count);
      }
      return track - 1;
    }
    int firstClear = -1;
    for (int position = 0; position < count; position++) {
      if (!isEncrypted(position)) {
        if (metadataAppliesTo(position)) {
          return position;
        }
        firstClear = firstClear < 0 ? position : firstClear;
      }
    }
    return Math.max(0, firstClear);
  }

  /**
   * Returns the path of a playlist or manifest that is not at an address. One that the caller
   * supplies as bytes is refused, since its segments cannot be found.
   */
  final Path path() throws FileException {
    Path path = input.path();
    if (path == null) {
      throw notAVideo();
    }
    return path;
  }

  @Override
  final VideoSource video() throws FileException {
    throw notAVideo();
  }

  /** Returns the refusal for a job that needs a single video file. */
  abstract FileException notAVideo();

  /** Decodes the first picture of some clear segments, and returns its transfer function. */
  final Transfer transferOf(Segments segments) throws FileException {
    return videoOf(segments)
        .probe(
            reader -> {
              try (VideoFrame first = reader.next()) {
                return first == null ? reader.transfer() : first.transfer();
              }
            });
  }

  private boolean isHdr(int position) throws IOException {
    Run first = media().runsAt(position).get(0);
    return first.rendition.signalledHdr || transferOf(first.segments) != Transfer.SDR;
  }

  private VideoSource videoOf(Segments segments) {
    return new VideoSource(Input.of(name, segments::open), FileKind.OTHER, options.forMainVideo());
  }

  /** Returns a rendition's metadata, which is undimmed if a shared track is not meant for it. */
  private Timeline metadataOf(int position) throws IOException {
    Timeline stored = storedMetadata(position);
    return !isShared(position) || metadataAppliesTo(position)
        ? stored
        : Timeline.of(
            stored.format(),
            List.of(stored.samples().get(0).undimmedAt(stored.startTime())),
            stored.endTime());
  }

  /** Decodes a rendition once, and checks every timeline that a player of the rendition may use. */
  private Verification verifyRendition(
      int position, @Nullable Timeline given, UnaryOperator<Timeline> withTargets)
      throws IOException {
    // The metadata is read first: if there is none, no video needs to be downloaded.
    List<Footage.Check> checks = new ArrayList<>();
    if (given == null && hasOnlyTheTrack(position)) {
      warn(
          media().runsAt(position).get(0).rendition.name
              + " has no sections, so only the master's track is checked");
    } else {
      checks.add(
          new Footage.Check(
              withTargets.apply(given != null ? given : metadataOf(position)),
              given != null || isShared(position)));
    }
    int ownChecks = checks.size();
    if (given == null) {
      trackBesideOwnMetadata(position)
          .ifPresent(track -> checks.add(new Footage.Check(withTargets.apply(track), true)));
    }
    List<Run> runs =
        given == null && metadataAppliesTo(position)
            ? runsToVerify(position)
            : media().runsAt(position);
    Footage footage = footageOf(runs);
    List<Verification> results = footage.verify(checks, options);
    long timescale = checks.get(0).timeline().format().timescale();
    long end = Ticks.rescale(media().end(), Run.NANOS, timescale);
    List<Violation> violations = new ArrayList<>();
    for (int i = 0; i < checks.size(); i++) {
      for (Violation violation : results.get(i).violations()) {
        // A shared track goes on after this rendition's last frame for as long as any other does.
        if (!(checks.get(i).shared()
            && violation.rule() == Violation.Rule.TIME
            && violation.time() > footage.lastFrameTime()
            && violation.time() < end)) {
          String subject =
              runAt(runs, Ticks.rescale(violation.time(), timescale, Run.NANOS)).rendition.name
                  + (i < ownChecks ? "" : ", with the master's track");
          violations.add(
              new Violation(
                  violation.rule(), violation.time(), subject + ": " + violation.detail()));
        }
      }
    }
    return new Verification(checks.get(0).timeline(), results.get(0).frames(), violations);
  }

  /** Returns the last run that has started by a presentation time, or else the first. */
  private static Run runAt(List<Run> runs, long nanos) {
    return runs.stream()
        .filter(run -> run.start <= nanos + Run.SAME_TIME)
        .reduce(runs.get(0), (earlier, later) -> later);
  }

  private Footage footageOf(List<Run> runs) throws GreenMetadataException {
    List<Footage.Piece> pieces = new ArrayList<>();
    for (Run run : runs) {
      if (run.segments.encrypted()) {
        throw new GreenMetadataException(ENCRYPTED);
      }
      pieces.add(new Footage.Piece(videoOf(run.segments), run));
    }
    return new Footage(pieces);
  }
}
