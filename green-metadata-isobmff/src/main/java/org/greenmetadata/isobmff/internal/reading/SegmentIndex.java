package org.greenmetadata.isobmff.internal.reading;

import java.io.IOException;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.LongConsumer;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.isobmff.internal.boxes.Box;
import org.greenmetadata.isobmff.internal.boxes.Fields;

/**
 * Finds the byte positions of the segments in a single-file DASH representation, from its segment
 * index (sidx) boxes.
 */
public final class SegmentIndex {
  /** The masks of reference_type and referenced_size, in the first word of a sidx reference. */
  public static final long REFERS_TO_INDEX = 0x8000_0000L;

  public static final long REFERENCED_SIZE = 0x7FFF_FFFFL;

  private SegmentIndex() {}

  /**
   * Returns the file position of the first byte that a sidx box indexes, and leaves the cursor
   * after first_offset.
   */
  public static long firstIndexed(Fields sidx) throws GreenMetadataException {
    sidx.skip("reference_ID", 4)
        .skip("timescale", 4)
        .skip("earliest_presentation_time", sidx.timeOrOffsetSize());
    return sidx.box.end + sidx.unsigned(sidx.timeOrOffsetSize());
  }

  /** Returns the file position after the last byte that a sidx box indexes. */
  public static long endOfIndexed(Box sidx) throws IOException {
    return visitSubsegments(sidx, start -> {});
  }

  /** Without an index, each fragment is a segment. */
  public static NavigableSet<Long> starts(Movie movie) throws IOException {
    NavigableSet<Long> indexed = new TreeSet<>();
    NavigableSet<Long> fragments = new TreeSet<>();
    for (Box box : movie.topLevel()) {
      if (box.type.equals("moof")) {
        fragments.add(box.start);
      } else if (box.type.equals("sidx")) {
        visitSubsegments(box, indexed::add);
      }
    }
    return indexed.isEmpty() ? fragments : indexed;
  }

  /** Gives the position of each subsegment that a sidx box lists, and returns where all end. */
  private static long visitSubsegments(Box box, LongConsumer starts) throws IOException {
    Fields sidx = box.fields().full();
    long position = firstIndexed(sidx);
    for (long i = sidx.skip("reserved", 2).unsigned(2); i > 0; i--) {
      long reference = sidx.u32();
      if ((reference & REFERS_TO_INDEX) == 0) {
        starts.accept(position);
      }
      position += reference & REFERENCED_SIZE;
      sidx.skip("subsegment_duration", 4).skip("the SAP fields", 4);
    }
    return position;
  }
}
