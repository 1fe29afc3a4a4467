package org.greenmetadata.isobmff.internal;

import java.io.IOException;
import java.util.NavigableSet;
import java.util.TreeSet;

/** Where the segments of a single file start, by its sidx boxes. */
public final class SegmentIndex {
  private SegmentIndex() {}

  /** Without an index, each fragment is a segment. */
  public static NavigableSet<Long> starts(Movie movie) throws IOException {
    NavigableSet<Long> indexed = new TreeSet<>();
    NavigableSet<Long> fragments = new TreeSet<>();
    for (Box box : movie.topLevel()) {
      if (box.type.equals("moof")) {
        fragments.add(box.start);
      } else if (box.type.equals("sidx")) {
        Fields sidx = box.fields().full();
        long position = OffsetPatches.firstIndexed(sidx);
        for (long i = sidx.skip(2).unsigned(2); i > 0; i--) {
          long reference = sidx.u32();
          if (reference <= Integer.MAX_VALUE) {
            indexed.add(position);
          }
          position += reference & Integer.MAX_VALUE;
          sidx.skip(8);
        }
      }
    }
    return indexed.isEmpty() ? fragments : indexed;
  }
}
