package org.greenmetadata.toolkit;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.LongPredicate;
import java.util.function.LongUnaryOperator;
import org.greenmetadata.Timeline;
import org.greenmetadata.Transfer;
import org.greenmetadata.ffmpeg.VideoReader;
import org.greenmetadata.generate.MetadataVerifier;
import org.greenmetadata.internal.Ticks;
import org.greenmetadata.isobmff.internal.presentation.Run;
import org.greenmetadata.picture.Histogram;
import org.greenmetadata.toolkit.result.Verification;
import org.jspecify.annotations.Nullable;

/** The pictures of a video file, or of a rendition, whose runs have to be decoded one by one. */
final class Footage {
  /** A file to decode. If it is a run of a presentation, its pictures get presentation times. */
  record Piece(VideoSource source, @Nullable Run run) {}

  /** Work on a decoder, whose times plus {@code shiftMicros} are those of the metadata. */
  interface Seeking<T> {
    T run(VideoReader reader, long shiftMicros) throws IOException;
  }

  private final List<Piece> pieces;
  private long lastFrameTime;

  Footage(List<Piece> pieces) {
    this.pieces = pieces;
  }

  /**
   * Measures every frame that is shown, and returns when the last ends. Times are in {@code
   * timescale} ticks.
   */
  <T> long measure(long timescale, Counting<T> counting, VideoReader.Results<T> results)
      throws FileException {
    long end = 0;
    for (Piece piece : pieces) {
      end =
          piece
              .source()
              .decodeAll(reader -> measure(reader, piece.run(), timescale, counting, results));
    }
    return end;
  }

  /** Returns the time of the last frame that {@link #measure} or {@link #verify} has taken. */
  long lastFrameTime() {
    return lastFrameTime;
  }

  /** Opens the piece that is shown at a time in microseconds. */
  <T> T at(long micros, Seeking<T> seeking) throws FileException {
    long nanos = 1000 * micros + Run.SAME_TIME;
    Piece piece = pieces.get(0);
    for (Piece next : pieces) {
      Run run = next.run();
      piece = run != null && run.start <= nanos && run.shows(nanos) ? next : piece;
    }
    Run run = piece.run();
    return piece.source().decode(reader -> seeking.run(reader, run == null ? 0 : run.shift / 1000));
  }

  /** Returns the first picture's transfer function. */
  Transfer transfer() throws FileException {
    return pieces.get(0).source().decode(VideoReader::transfer);
  }

  /**
   * Checks a timeline against every frame.
   *
   * @param shared whether the timeline serves other encodings too, and may state their lower PSNRs
   */
  Verification verify(Timeline timeline, boolean shared, JobOptions options) throws FileException {
    MetadataVerifier verifier =
        shared ? options.verifier(timeline).allowSharedSamples() : options.verifier(timeline);
    long[] frames = {0};
    measure(
        timeline.format().timescale(),
        (index, picture, counter) -> Optional.of(counter.count(picture)),
        VideoReader.Results.substituting(
            Optional.<Histogram>empty(),
            (time, histogram) -> {
              histogram.ifPresentOrElse(
                  counted -> verifier.add(time, counted), () -> verifier.addUnmeasured(time));
              frames[0]++;
            }));
    return new Verification(timeline, frames[0], verifier.finish());
  }

  private <T> long measure(
      VideoReader reader,
      @Nullable Run run,
      long timescale,
      Counting<T> counting,
      VideoReader.Results<T> results)
      throws IOException {
    long own = reader.timescale();
    LongPredicate isShown = time -> run == null || run.shows(run.timeOf(time, own));
    LongUnaryOperator moved =
        time ->
            run == null
                ? Ticks.rescale(time, own, timescale)
                : Ticks.rescale(run.timeOf(time, own), Run.NANOS, timescale);
    return moved.applyAsLong(
        reader.measure(
            Counting.each(counting),
            new VideoReader.Results<T>() {
              @Override
              public void accept(long time, T result) throws IOException {
                if (isShown.test(time)) {
                  lastFrameTime = moved.applyAsLong(time);
                  results.accept(lastFrameTime, result);
                }
              }

              @Override
              public void acceptUnmeasured(long time, T result) throws IOException {
                if (isShown.test(time)) {
                  lastFrameTime = moved.applyAsLong(time);
                  results.acceptUnmeasured(lastFrameTime, result);
                }
              }
            }));
  }
}
