package org.greenmetadata.toolkit;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.LongUnaryOperator;
import org.greenmetadata.Timeline;
import org.greenmetadata.Transfer;
import org.greenmetadata.ffmpeg.VideoReader;
import org.greenmetadata.generate.MetadataVerifier;
import org.greenmetadata.internal.Ticks;
import org.greenmetadata.isobmff.internal.ladder.Encoding;
import org.greenmetadata.picture.Histogram;
import org.greenmetadata.toolkit.result.Verification;

/** The pictures of a file, or of a rendition, whose runs have to be decoded one by one. */
final class Footage {
  /** A file to decode, with its start and the shift of its times, both in nanoseconds. */
  record Piece(Source source, long start, long shift) {}

  interface Seeking<T> {
    T run(VideoReader reader, long shiftMicros) throws IOException;
  }

  private final List<Piece> pieces;

  Footage(List<Piece> pieces) {
    this.pieces = pieces;
  }

  /** Measures every frame, and returns when the last ends. Times are in {@code timescale} ticks. */
  <T> long measure(long timescale, Counting<T> counting, VideoReader.Results<T> results)
      throws FileException {
    long end = 0;
    for (Piece piece : pieces) {
      end =
          piece
              .source()
              .decodeAll(
                  reader -> {
                    LongUnaryOperator moved =
                        time ->
                            piece.shift() == 0
                                ? Ticks.rescale(time, reader.timescale(), timescale)
                                : Ticks.rescale(
                                    Ticks.rescale(time, reader.timescale(), Encoding.NANOS)
                                        + piece.shift(),
                                    Encoding.NANOS,
                                    timescale);
                    return moved.applyAsLong(
                        reader.measure(
                            Counting.each(counting),
                            new VideoReader.Results<T>() {
                              @Override
                              public void accept(long time, T result) throws IOException {
                                results.accept(moved.applyAsLong(time), result);
                              }

                              @Override
                              public void acceptUnmeasured(long time, T result) throws IOException {
                                results.acceptUnmeasured(moved.applyAsLong(time), result);
                              }
                            }));
                  });
    }
    return end;
  }

  /** Opens the piece that has a time. */
  <T> T at(long micros, Seeking<T> seeking) throws FileException {
    Piece piece =
        pieces.stream()
            .filter(next -> next.start() / 1000 <= micros)
            .reduce(pieces.get(0), (earlier, later) -> later);
    return piece.source().decode(reader -> seeking.run(reader, piece.shift() / 1000));
  }

  Transfer transfer() throws FileException {
    return pieces.get(0).source().decode(VideoReader::transfer);
  }

  Verification verify(Timeline timeline, MetadataVerifier verifier) throws FileException {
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
}
