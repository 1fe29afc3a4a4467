package org.greenmetadata.isobmff.internal.writing;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.isobmff.internal.boxes.Box;
import org.greenmetadata.isobmff.internal.boxes.Fields;
import org.greenmetadata.isobmff.internal.boxes.FragmentFlags;
import org.greenmetadata.isobmff.internal.reading.Movie;
import org.greenmetadata.isobmff.internal.reading.SegmentIndex;
import org.greenmetadata.isobmff.internal.reading.Track;
import org.greenmetadata.isobmff.internal.reading.TrackFragment;
import org.jspecify.annotations.Nullable;

/**
 * Corrects the file offsets in an MP4's boxes after bytes have been inserted or removed, so that
 * each still points at the same data. It covers stco, co64, saio, tfhd, trun, sidx, ssix, tfra,
 * mfro and iloc.
 */
final class OffsetPatches {
  private static final long MAX_32 = 0xFFFF_FFFFL;
  private static final int SAIO_TYPE_PRESENT = 0x1;

  private final Movie movie;
  private final Splices splices;
  private final TrackRemoval removal;

  OffsetPatches(Movie movie, Splices splices, TrackRemoval removal) {
    this.movie = movie;
    this.splices = splices;
    this.removal = removal;
  }

  /** Adds the corrections to the splices. Call it after all insertions and removals. */
  void add() throws IOException {
    // Widening every stco box to co64 at most doubles the size of the moov box.
    long maxShiftBytes = splices.inserted() + movie.moov.size();
    for (Track track : movie.tracks()) {
      if (!removal.isDeleted(track.trak) && track.isSelfContained()) {
        addTables(track, maxShiftBytes);
        addItems(track.trak.find("meta"));
      }
    }
    addItems(movie.moov.find("meta"));
    for (TrackFragment fragment : movie.fragments()) {
      if (!removal.isDeleted(fragment.traf)) {
        addFragment(fragment);
      }
    }
    Box lastIndex = null;
    for (Box box : movie.topLevel()) {
      lastIndex = box.type.equals("sidx") ? box : lastIndex;
      if (removal.isDeleted(box)) {
        continue;
      }
      Box index = lastIndex;
      switch (box.type) {
        case "sidx" -> splices.patch(box, this::segmentIndex);
        case "ssix" -> splices.patch(box, fields -> subsegmentIndex(fields, index));
        case "mfra" -> addRandomAccess(box);
        case "meta" -> addItems(box);
        default -> {}
      }
    }
  }

  private void addTables(Track track, long maxShiftBytes) throws IOException {
    for (Box box : track.stbl.children()) {
      if (box.type.equals("saio")) {
        splices.patch(box, fields -> auxiliaryOffsets(fields, 0, 0));
      } else if (box.type.equals("co64")) {
        splices.patch(box, fields -> moveAll(fields, 8, 0, 0));
      } else if (box.type.equals("stco")) {
        long[] offsets = chunkOffsets(box);
        long highest = Arrays.stream(offsets).max().orElse(0);
        if (highest > movie.moov.start && highest + maxShiftBytes > MAX_32) {
          splices.replace(
              track.stbl, box.start, box.end, 16 + 8L * offsets.length, () -> widened(offsets));
        } else {
          splices.patch(box, fields -> moveAll(fields, 4, 0, 0));
        }
      }
    }
  }

  private static long[] chunkOffsets(Box stco) throws IOException {
    Fields fields = stco.fields().full();
    long[] offsets = new long[fields.count(4)];
    for (int i = 0; i < offsets.length; i++) {
      offsets[i] = fields.u32();
    }
    return offsets;
  }

  private byte[] widened(long[] offsets) throws IOException {
    for (int i = 0; i < offsets.length; i++) {
      offsets[i] = splices.moved(offsets[i]);
    }
    return NewBoxes.chunkOffsets(offsets, true);
  }

  private void addFragment(TrackFragment fragment) throws IOException {
    for (Box box : fragment.traf.children()) {
      switch (box.type) {
        case "tfhd" ->
            splices.patch(
                box,
                fields -> {
                  if (fields.has(FragmentFlags.TFHD_BASE_DATA_OFFSET)) {
                    fields
                        .skip("track_ID", 4)
                        .skip("base_data_offset", 8)
                        .replace(8, newBase(fragment));
                  }
                });
        case "trun" ->
            splices.patch(
                box,
                fields -> {
                  if (fields.has(FragmentFlags.TRUN_DATA_OFFSET)) {
                    long offset =
                        splices.moved(fragment.base + fields.skip("sample_count", 4).signed(4))
                            - newBase(fragment);
                    // An offset that overflows becomes -1, which replace() refuses.
                    fields.replace(4, offset == (int) offset ? offset & MAX_32 : -1);
                  }
                });
        case "saio" ->
            splices.patch(
                box, fields -> auxiliaryOffsets(fields, fragment.base, newBase(fragment)));
        default -> {}
      }
    }
  }

  /** Returns a traf's base data offset in the output, where the trafs before it may be gone. */
  private long newBase(TrackFragment fragment) throws IOException {
    // A traf with an implied base counts from the end of the previous traf's data.
    TrackFragment before = fragment.follows;
    if (before == null) {
      return splices.moved(fragment.base);
    }
    while (before != null && removal.isDeleted(before.traf)) {
      List<Box> siblings = before.moof.all("traf");
      if (siblings.indexOf(before.traf) > 0 && before.follows == null) {
        throw before.traf.damaged("cannot be removed, because the next one counts from it");
      }
      before = before.follows;
    }
    return before == null ? splices.moved(fragment.moof.start) : splices.moved(before.dataEnd());
  }

  private void auxiliaryOffsets(Fields saio, long base, long newBase)
      throws GreenMetadataException {
    if (saio.has(SAIO_TYPE_PRESENT)) {
      saio.skip("aux_info_type", 4).skip("aux_info_type_parameter", 4);
    }
    moveAll(saio, saio.timeOrOffsetSize(), base, newBase);
  }

  private void moveAll(Fields table, int size, long base, long newBase)
      throws GreenMetadataException {
    for (int i = table.count(size); i > 0; i--) {
      table.replace(size, splices.moved(base + table.unsigned(size)) - newBase);
    }
  }

  private void segmentIndex(Fields sidx) throws GreenMetadataException {
    long position = SegmentIndex.firstIndexed(sidx);
    sidx.replace(sidx.timeOrOffsetSize(), splices.moved(position) - splices.moved(sidx.box.end));
    for (long i = sidx.skip("reserved", 2).unsigned(2); i > 0; i--) {
      long reference = sidx.u32();
      long next = position + (reference & SegmentIndex.REFERENCED_SIZE);
      long size = splices.moved(next) - splices.moved(position);
      // A size that overflows becomes -1, which replace() refuses.
      sidx.replace(
          4,
          size > SegmentIndex.REFERENCED_SIZE
              ? -1
              : (reference & SegmentIndex.REFERS_TO_INDEX) | size);
      sidx.skip("subsegment_duration", 4).skip("the SAP fields", 4);
      position = next;
    }
  }

  private void subsegmentIndex(Fields ssix, @Nullable Box sidx) throws IOException {
    if (sidx == null) {
      throw ssix.box.damaged("has no sidx before it");
    }
    long position = SegmentIndex.firstIndexed(sidx.fields().full());
    for (int subsegments = ssix.count(4); subsegments > 0; subsegments--) {
      for (int ranges = ssix.count(4); ranges > 0; ranges--) {
        long next = position + ssix.skip("level", 1).unsigned(3);
        ssix.replace(3, splices.moved(next) - splices.moved(position));
        position = next;
      }
    }
  }

  private void addRandomAccess(Box mfra) throws IOException {
    for (Box box : mfra.children()) {
      if (box.type.equals("mfro")) {
        splices.patch(
            box,
            fields ->
                fields
                    .skip("parent_size", 4)
                    .replace(4, splices.moved(mfra.end) - splices.moved(mfra.start)));
      } else if (box.type.equals("tfra") && !removal.isDeleted(box)) {
        splices.patch(box, this::randomAccess);
      }
    }
  }

  private void randomAccess(Fields tfra) throws GreenMetadataException {
    int lengthSizes = (int) tfra.skip("track_ID", 4).u32();
    int trafNumberSize = 1 + ((lengthSizes >> 4) & 3);
    int trunNumberSize = 1 + ((lengthSizes >> 2) & 3);
    int sampleNumberSize = 1 + (lengthSizes & 3);
    int numbersSize = trafNumberSize + trunNumberSize + sampleNumberSize;
    for (int i = tfra.count(2 * tfra.timeOrOffsetSize() + numbersSize); i > 0; i--) {
      long moofOffset =
          tfra.skip("time", tfra.timeOrOffsetSize()).unsigned(tfra.timeOrOffsetSize());
      tfra.replace(tfra.timeOrOffsetSize(), splices.moved(moofOffset));
      tfra.skip("traf_number, trun_number and sample_number", numbersSize);
    }
  }

  /**
   * Corrects the iloc box of a meta box, which locates items such as still images and thumbnails.
   */
  private void addItems(@Nullable Box meta) throws IOException {
    if (meta == null || meta.size() < 20) {
      return;
    }
    // QuickTime's meta is not a full box, and has no items.
    byte[] versionAndFlags = movie.source.read(meta.payloadStart, 4);
    for (Box box :
        Arrays.equals(versionAndFlags, new byte[4])
            ? meta.childrenAfter(Box.FULL_BOX_FIELDS)
            : List.<Box>of()) {
      if (box.type.equals("iloc")) {
        splices.patch(box, this::itemLocations);
      }
    }
  }

  private void itemLocations(Fields iloc) throws GreenMetadataException {
    int sizes = (int) iloc.unsigned(2);
    int offsetSize = sizes >> 12;
    int lengthSize = (sizes >> 8) & 0xF;
    int baseSize = (sizes >> 4) & 0xF;
    int indexSize = iloc.version > 0 ? sizes & 0xF : 0;
    int idSize = iloc.version < 2 ? 2 : 4;
    for (long items = iloc.unsigned(idSize); items > 0; items--) {
      long constructionMethod =
          iloc.skip("item_ID", idSize).unsigned(iloc.version > 0 ? 2 : 0) & 0xF;
      long dataReferenceIndex = iloc.unsigned(2);
      boolean inThisFile = dataReferenceIndex == 0 && constructionMethod == 0;
      long base = iloc.unsigned(baseSize);
      long newBase = inThisFile && base > 0 ? splices.moved(base) : base;
      iloc.replace(baseSize, newBase);
      for (long extents = iloc.unsigned(2);
          extents > 0 && indexSize + offsetSize + lengthSize > 0;
          extents--) {
        long offset = iloc.skip("extent_index", indexSize).unsigned(offsetSize);
        iloc.replace(offsetSize, inThisFile ? splices.moved(base + offset) - newBase : offset);
        iloc.skip("extent_length", lengthSize);
      }
    }
  }
}
