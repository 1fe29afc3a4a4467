package org.greenmetadata.isobmff.internal.reading;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.BitSet;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.internal.LongList;
import org.greenmetadata.isobmff.internal.boxes.ByteSource;
import org.jspecify.annotations.Nullable;

/**
 * Reads the bytes and presentation times of a timed-metadata track's samples. Samples that lie next
 * to each other in the file are fetched with one read.
 */
public final class TrackReader {
  /** A bound against damaged sizes. The largest valid Green Metadata sample has 298 bytes. */
  private static final int MAX_SAMPLE_BYTES = 4096;

  private static final int MAX_READ = 1 << 16;

  /** Receives the samples in order, with times in the track's ticks. */
  public interface Visitor {
    /**
     * Takes a sample. {@code repeat} is true if it only continues the one before: a writer repeats
     * a sample at the start of a fragment, and splits one whose duration overflows.
     */
    void visit(long time, ByteBuffer bytes, boolean repeat) throws GreenMetadataException;

    /** Takes the start of a span between two samples that neither covers. */
    default void gap(long time) {}
  }

  private final LongList times = new LongList();
  private final LongList positions = new LongList();
  private final LongList sizes = new LongList();

  /** When each sample ends by its own duration. */
  private final LongList ends = new LongList();

  private final BitSet mayRepeat = new BitSet();
  private @Nullable TrackFragment lastFragment;
  private long trackEnd;

  private TrackReader() {}

  /** Visits the samples and returns when the last one ends. */
  public static long read(Movie movie, Track track, Visitor visitor) throws IOException {
    if (track.edits().stream().filter(edit -> edit.mediaTime() >= 0).count() > 1) {
      throw track.trak.damaged("has a metadata track with several edits, which is not supported");
    }
    if (!track.isSelfContained()) {
      throw track.trak.damaged("keeps its samples in another file");
    }
    TrackReader reader = new TrackReader();
    movie.forEachSample(track, true, reader::index);
    long shift = track.editShift(movie.timescale);
    // Gaps of up to 2 ms are ignored, since a muxer may round a fragment's start to a millisecond.
    reader.visit(movie.source, shift, track.timescale() / 500, visitor);
    return reader.trackEnd + shift;
  }

  private void index(StoredSample sample) throws GreenMetadataException {
    if (sample.size > MAX_SAMPLE_BYTES) {
      throw new GreenMetadataException(
          "a metadata sample claims " + sample.size + " bytes", Math.max(0, sample.position));
    }
    // Skip empty samples, which only fill gaps, and samples that have no duration and no new time.
    if (sample.size > 0
        && (sample.duration > 0
            || times.size() == 0
            || sample.time() > times.get(times.size() - 1))) {
      int last = times.size() - 1;
      mayRepeat.set(
          last + 1,
          sample.fragment != lastFragment
              || (last >= 0 && sample.time() - times.get(last) >= Integer.MAX_VALUE));
      lastFragment = sample.fragment;
      times.add(sample.time());
      positions.add(sample.position);
      sizes.add(sample.size);
      trackEnd =
          Math.max(
              sample.time() + 1,
              (lastFragment == null ? sample.decodeTime : sample.time()) + sample.duration);
      ends.add(
          sample.duration == 0
              ? Long.MAX_VALUE
              : lastFragment == null ? sample.time() + sample.duration : trackEnd);
    }
  }

  private void visit(ByteSource source, long shift, long slack, Visitor visitor)
      throws IOException {
    ByteBuffer previous = null;
    for (int i = 0; i < times.size(); ) {
      long start = positions.get(i);
      int next = i;
      long length = 0;
      for (;
          next < times.size() && positions.get(next) == start + length && length < MAX_READ;
          next++) {
        length += sizes.get(next);
      }
      byte[] block = source.read(start, length);
      for (; i < next; i++) {
        if (i + 1 < times.size() && times.get(i + 1) == times.get(i)) {
          continue;
        }
        ByteBuffer bytes =
            ByteBuffer.wrap(block, (int) (positions.get(i) - start), (int) sizes.get(i));
        try {
          visitor.visit(
              times.get(i) + shift, bytes.slice(), mayRepeat.get(i) && bytes.equals(previous));
        } catch (GreenMetadataException e) {
          throw new GreenMetadataException(
              "metadata sample " + (i + 1) + " does not follow its syntax",
              positions.get(i) + e.offset().orElse(0));
        }
        previous = bytes;
        if (i + 1 < times.size() && times.get(i + 1) - slack > ends.get(i)) {
          visitor.gap(ends.get(i) + shift);
          previous = null;
        }
      }
    }
  }
}
