package org.greenmetadata.toolkit;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.LongPredicate;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;
import org.greenmetadata.Timeline;
import org.greenmetadata.Transfer;
import org.greenmetadata.ffmpeg.VideoReader;
import org.greenmetadata.generate.MetadataVerifier;
import org.greenmetadata.internal.Ticks;
import org.greenmetadata.isobmff.internal.presentation.Run;
import org.greenmetadata.picture.Histogram;
import org.greenmetadata.toolkit.result.Verification;
import org.jspecify.annotations.Nullable;

/**
 * The pictures of a video file or of an HLS or DASH rendition, on the clock of their metadata. A
 * rendition is decoded piece by piece, since its timestamps may start again at each discontinuity
 * or period.
 */
final class Footage {
  /**
   * A file to decode. For segments of a presentation, {@code run} maps their timestamps to
   * presentation time.
   */
  record Piece(VideoSource source, @Nullable Run run) {}

  /**
   * Metadata to check against the pictures.
   *
   * @param shared whether the timeline serves other encodings too, and may state their lower PSNRs
   */
  record Check(Timeline timeline, boolean shared) {}

  /**
   * Work on an open decoder. The decoder's times plus {@code shiftMicros} are those of the
   * metadata.
   */
  interface ReaderTask<T> {
    T run(VideoReader reader, long shiftMicros) throws IOException;
  }

  private final List<Piece> pieces;
  private long lastFrameTime;

  Footage(List<Piece> pieces) {
    this.pieces = pieces;
  }

  /**
   * Measures every frame that is shown, and returns the time at which the last frame ends. Times
   * are in {@code timescale} ticks.
   */
  <T> long measure(long timescale, HistogramMeasurer<T> measurer, VideoReader.Results<T> results)
      throws FileException {
    long end = 0;
    for (Piece piece : pieces) {
      end =
          piece
              .source()
              .decodeAll(reader -> measure(reader, piece.run(), timescale, measurer, results));
    }
    return end;
  }

  /** Returns the time of the last frame that {@link #measure} or {@link #verify} has decoded. */
  long lastFrameTime() {
    return lastFrameTime;
  }

  /** Does work on a decoder of the piece that is shown at a time in microseconds. */
  <T> T withReaderAt(long micros, ReaderTask<T> task) throws FileException {
    long nanos = 1000 * micros + Run.SAME_TIME;
    Piece piece = pieces.get(0);
    for (Piece next : pieces) {
      Run run = next.run();
      piece = run != null && run.start <= nanos && run.shows(nanos) ? next : piece;
    }
    Run run = piece.run();
    return piece.source().probe(reader -> task.run(reader, run == null ? 0 : run.shift / 1000));
  }

  /** Returns the transfer function that the container signals, or a TS's first picture. */
  Transfer transfer() throws FileException {
    return pieces.get(0).source().probe(VideoReader::transfer);
  }

  /**
   * Decodes the pictures once, and checks timelines of one timescale against every frame. It
   * returns a result for each check, in order.
   */
  List<Verification> verify(List<Check> checks, JobOptions options) throws FileException {
    List<MetadataVerifier> verifiers = new ArrayList<>();
    for (Check check : checks) {
      MetadataVerifier verifier = options.verifier(check.timeline());
      verifiers.add(check.shared() ? verifier.allowSharedSamples() : verifier);
    }
    long[] frames = {0};
    measure(
        checks.get(0).timeline().format().timescale(),
        (index, picture, counter) -> Optional.of(counter.count(picture)),
        VideoReader.Results.substituting(
            Optional.<Histogram>empty(),
            (time, histogram) -> {
              for (MetadataVerifier verifier : verifiers) {
                histogram.ifPresentOrElse(
                    counted -> verifier.add(time, counted), () -> verifier.addUnmeasured(time));
              }
              frames[0]++;
            }));
    return IntStream.range(0, checks.size())
        .mapToObj(
            i -> new Verification(checks.get(i).timeline(), frames[0], verifiers.get(i).finish()))
        .toList();
  }

  private <T> long measure(
      VideoReader reader,
      @Nullable Run run,
      long timescale,
      HistogramMeasurer<T> measurer,
      VideoReader.Results<T> results)
      throws IOException {
    long readerTimescale = reader.timescale();
    LongPredicate isShown = time -> run == null || run.shows(run.timeOf(time, readerTimescale));
    LongUnaryOperator toMetadataTime =
        time ->
            run == null
                ? Ticks.rescale(time, readerTimescale, timescale)
                : Ticks.rescale(run.timeOf(time, readerTimescale), Run.NANOS, timescale);
    return toMetadataTime.applyAsLong(
        reader.measure(
            HistogramMeasurer.perThread(measurer),
            new VideoReader.Results<T>() {
              @Override
              public void accept(long time, T result) throws IOException {
                if (isShown.test(time)) {
                  lastFrameTime = toMetadataTime.applyAsLong(time);
                  results.accept(lastFrameTime, result);
                }
              }

              @Override
              public void acceptUnmeasured(long time, T result) throws IOException {
                if (isShown.test(time)) {
                  lastFrameTime = toMetadataTime.applyAsLong(time);
                  results.acceptUnmeasured(lastFrameTime, result);
                }
              }
            }));
  }
}
