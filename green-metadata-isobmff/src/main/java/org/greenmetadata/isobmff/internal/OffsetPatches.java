package org.greenmetadata.isobmff.internal;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.greenmetadata.GreenMetadataException;
import org.jspecify.annotations.Nullable;

/** Keeps every box that points into the file pointing at the same bytes. */
final class OffsetPatches {
  private static final long MAX_32 = 0xFFFF_FFFFL;

  private final Movie movie;
  private final Splices splices;
  private final TrackRemoval removal;

  OffsetPatches(Movie movie, Splices splices, TrackRemoval removal) {
    this.movie = movie;
    this.splices = splices;
    this.removal = removal;
  }

  /** Call this after all insertions. */
  void add() throws IOException {
    // Widening every table at most doubles the moov box.
    long mostMoved = splices.inserted() + movie.moov.size();
    for (Track track : movie.tracks()) {
      if (!removal.isDeleted(track.trak) && track.isSelfContained()) {
        addTables(track, mostMoved);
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

  private void addTables(Track track, long mostMoved) throws IOException {
    for (Box box : track.stbl.children()) {
      if (box.type.equals("saio")) {
        splices.patch(box, fields -> auxiliaryOffsets(fields, 0, 0));
      } else if (box.type.equals("co64")) {
        splices.patch(box, fields -> moveAll(fields, 8, 0, 0));
      } else if (box.type.equals("stco")) {
        long[] offsets = chunkOffsets(box);
        long highest = Arrays.stream(offsets).max().orElse(0);
        if (highest > movie.moov.start && highest + mostMoved > MAX_32) {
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
    return Boxes.chunkOffsets(offsets, true);
  }

  private void addFragment(TrackFragment fragment) throws IOException {
    for (Box box : fragment.traf.children()) {
      switch (box.type) {
        case "tfhd" ->
            splices.patch(
                box,
                fields -> {
                  if (fields.has(TrackFragment.BASE_OFFSET)) {
                    fields.skip(12).replace(8, newBase(fragment));
                  }
                });
        case "trun" ->
            splices.patch(
                box,
                fields -> {
                  if (fields.has(TrackFragment.DATA_OFFSET)) {
                    long offset =
                        splices.moved(fragment.base + fields.skip(4).signed(4)) - newBase(fragment);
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

  private long newBase(TrackFragment fragment) throws IOException {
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
    moveAll(saio.skip(saio.has(1) ? 8 : 0), saio.wide(), base, newBase);
  }

  private void moveAll(Fields table, int size, long base, long newBase)
      throws GreenMetadataException {
    for (int i = table.count(size); i > 0; i--) {
      table.replace(size, splices.moved(base + table.unsigned(size)) - newBase);
    }
  }

  private void segmentIndex(Fields sidx) throws GreenMetadataException {
    long position = firstIndexed(sidx);
    sidx.replace(sidx.wide(), splices.moved(position) - splices.moved(sidx.box.end));
    for (long i = sidx.skip(2).unsigned(2); i > 0; i--) {
      long reference = sidx.u32();
      long next = position + (reference & Integer.MAX_VALUE);
      long size = splices.moved(next) - splices.moved(position);
      sidx.replace(4, size > Integer.MAX_VALUE ? -1 : (reference & ~0x7FFF_FFFFL) | size);
      sidx.skip(8);
      position = next;
    }
  }

  /** Leaves the cursor after the field {@code first_offset}. */
  static long firstIndexed(Fields sidx) throws GreenMetadataException {
    return sidx.box.end + sidx.skip(8 + sidx.wide()).unsigned(sidx.wide());
  }

  private void subsegmentIndex(Fields ssix, @Nullable Box sidx) throws IOException {
    if (sidx == null) {
      throw ssix.box.damaged("has no sidx before it");
    }
    long position = firstIndexed(sidx.fields().full());
    for (int subsegments = ssix.count(4); subsegments > 0; subsegments--) {
      for (int ranges = ssix.count(4); ranges > 0; ranges--) {
        long next = position + ssix.skip(1).unsigned(3);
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
                fields.skip(4).replace(4, splices.moved(mfra.end) - splices.moved(mfra.start)));
      } else if (box.type.equals("tfra") && !removal.isDeleted(box)) {
        splices.patch(box, this::randomAccess);
      }
    }
  }

  private void randomAccess(Fields tfra) throws GreenMetadataException {
    int sizes = (int) tfra.skip(4).u32();
    int numberBytes = 3 + ((sizes >> 4) & 3) + ((sizes >> 2) & 3) + (sizes & 3);
    for (int i = tfra.count(2 * tfra.wide() + numberBytes); i > 0; i--) {
      tfra.replace(tfra.wide(), splices.moved(tfra.skip(tfra.wide()).unsigned(tfra.wide())));
      tfra.skip(numberBytes);
    }
  }

  /** Still images and thumbnails are items, which an iloc box locates. */
  private void addItems(@Nullable Box meta) throws IOException {
    if (meta == null || meta.size() < 20) {
      return;
    }
    // QuickTime's meta is not a full box, and has no items.
    byte[] versionAndFlags = movie.source.read(meta.payloadStart, 4);
    for (Box box :
        Arrays.equals(versionAndFlags, new byte[4]) ? meta.childrenAfter(4) : List.<Box>of()) {
      if (box.type.equals("iloc")) {
        splices.patch(box, this::itemLocations);
      }
    }
  }

  private void itemLocations(Fields iloc) throws GreenMetadataException {
    int sizes = (int) iloc.unsigned(2);
    int offsetSize = sizes >> 12;
    int baseSize = (sizes >> 4) & 0xF;
    int indexSize = iloc.version > 0 ? sizes & 0xF : 0;
    int idSize = iloc.version < 2 ? 2 : 4;
    for (long items = iloc.unsigned(idSize); items > 0; items--) {
      long method = iloc.skip(idSize).unsigned(iloc.version > 0 ? 2 : 0) & 0xF;
      boolean inThisFile = iloc.unsigned(2) == 0 && method == 0;
      long base = iloc.unsigned(baseSize);
      long newBase = inThisFile && base > 0 ? splices.moved(base) : base;
      iloc.replace(baseSize, newBase);
      for (long extents = iloc.unsigned(2);
          extents > 0 && indexSize + (sizes >> 8) > 0;
          extents--) {
        long offset = iloc.skip(indexSize).unsigned(offsetSize);
        iloc.replace(offsetSize, inThisFile ? splices.moved(base + offset) - newBase : offset);
        iloc.skip((sizes >> 8) & 0xF);
      }
    }
  }
}
