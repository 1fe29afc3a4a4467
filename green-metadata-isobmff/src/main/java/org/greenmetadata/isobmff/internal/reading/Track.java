package org.greenmetadata.isobmff.internal.reading;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.internal.Ticks;
import org.greenmetadata.isobmff.internal.boxes.Box;
import org.greenmetadata.isobmff.internal.boxes.Fields;
import org.jspecify.annotations.Nullable;

/**
 * One track of an MP4 file, as its trak box describes it: ID, kind, references and edit list. The
 * samples are not read here.
 */
public final class Track {
  /** An edit's media_rate for normal speed: 1.0 in 16.16 fixed point. */
  private static final int RATE_ONE = 0x10000;

  private static final int VIDEO_HANDLER = 0x76696465; // "vide"
  private static final int SOUND_HANDLER = 0x736F756E; // "soun"
  private static final int TRACK_ENABLED = 0x1;

  /** The flag of a dref entry which says that the samples are in this file. */
  private static final int SELF_CONTAINED = 0x1;

  /** A dref entry of up to this size has no room for a file name. */
  private static final int NAMELESS_REFERENCE_BYTES = 13;

  public final Box trak;
  public final Box stbl;

  /** The first sample entry of the stsd box, or null if there is none. */
  public final @Nullable Box entry;

  /** The IDs of the tracks that this one describes, by its cdsc reference. */
  public final List<Integer> described;

  /** The IDs of the tracks that hold this one's chapters, by its chap reference. */
  final List<Integer> chapters;

  final boolean enabled;
  private final int id;
  private final long handler;

  /**
   * One entry of an edit list. The duration is in the movie's ticks and the media time in the
   * track's; a media time of -1 is an empty edit, which shows no media.
   */
  public record Edit(long movieDuration, long mediaTime, boolean normalSpeed) {}

  Track(Box trak) throws IOException {
    this.trak = trak;
    Fields tkhd = trak.require("tkhd").fields().full();
    enabled = tkhd.has(TRACK_ENABLED);
    id = (int) skipDates(tkhd).u32();
    Fields hdlr = trak.require("mdia", "hdlr").fields().full();
    handler = hdlr.skip("pre_defined", 4).u32();
    stbl = trak.require("mdia", "minf", "stbl");
    entry = stbl.require("stsd").firstChildAfter(Box.LIST_FIELDS);
    described = references(trak, "cdsc");
    chapters = references(trak, "chap");
  }

  /** Reads the timescale of an mvhd or mdhd box. */
  static long timescaleIn(Box header) throws IOException {
    long timescale = skipDates(header.fields().full()).u32();
    if (timescale == 0) {
      throw header.damaged("has a timescale of 0");
    }
    return timescale;
  }

  private static Fields skipDates(Fields header) throws GreenMetadataException {
    return header
        .skip("creation_time", header.timeOrOffsetSize())
        .skip("modification_time", header.timeOrOffsetSize());
  }

  private static List<Integer> references(Box trak, String type) throws IOException {
    List<Integer> ids = new ArrayList<>();
    Box box = trak.find("tref", type);
    for (Fields fields = box == null ? null : box.fields();
        fields != null && fields.position + 4 <= fields.bytes.length; ) {
      ids.add((int) fields.u32());
    }
    return ids;
  }

  public int id() {
    return id;
  }

  public boolean isVideo() {
    return handler == VIDEO_HANDLER;
  }

  boolean isSound() {
    return handler == SOUND_HANDLER;
  }

  public String entryType() {
    return entry == null ? "" : entry.type;
  }

  public long timescale() throws IOException {
    return timescaleIn(trak.require("mdia", "mdhd"));
  }

  public List<Edit> edits() throws IOException {
    List<Edit> edits = new ArrayList<>();
    Box elst = trak.find("edts", "elst");
    if (elst != null) {
      Fields fields = elst.fields().full();
      for (int i = fields.count(2 * fields.timeOrOffsetSize() + 4); i > 0; i--) {
        long segmentDuration = fields.unsigned(fields.timeOrOffsetSize());
        long mediaTime = fields.signed(fields.timeOrOffsetSize());
        boolean normalSpeed = fields.u32() == RATE_ONE;
        edits.add(new Edit(Math.max(0, segmentDuration), Math.max(-1, mediaTime), normalSpeed));
      }
    }
    return edits;
  }

  /**
   * Returns the ticks to add to a sample's composition time to get its presentation time. Only the
   * edit list's first non-empty edit, and the empty ones before it, are applied.
   */
  public long editShift(long movieTimescale) throws IOException {
    long shift = 0;
    for (Edit edit : edits()) {
      if (edit.mediaTime() >= 0) {
        return shift - edit.mediaTime();
      }
      shift += Ticks.rescale(edit.movieDuration(), movieTimescale, timescale());
    }
    return shift;
  }

  /** Returns whether the samples lie in this file, rather than in one that it refers to. */
  public boolean isSelfContained() throws IOException {
    Box dref = trak.find("mdia", "minf", "dinf", "dref");
    for (Box reference : dref == null ? List.<Box>of() : dref.childrenAfter(Box.LIST_FIELDS)) {
      // Some writers forget the flag, but then their entry names no other file either.
      if (reference.size() > NAMELESS_REFERENCE_BYTES
          && !reference.fields().full().has(SELF_CONTAINED)) {
        return false;
      }
    }
    return true;
  }
}
