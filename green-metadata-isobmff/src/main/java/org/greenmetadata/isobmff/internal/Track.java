package org.greenmetadata.isobmff.internal;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.greenmetadata.internal.Ticks;
import org.jspecify.annotations.Nullable;

/** What a trak box says about its track, short of the samples. */
public final class Track {
  final Box trak;
  final Box stbl;
  final @Nullable Box entry;
  final List<Integer> described;
  final List<Integer> chapters;
  private final int id;
  private final boolean video;

  /** One entry of an edit list; a media time of -1 is a pause. */
  record Edit(long movieDuration, long mediaTime) {}

  Track(Box trak) throws IOException {
    this.trak = trak;
    Fields tkhd = trak.require("tkhd").fields().full();
    id = (int) tkhd.skip(2 * tkhd.wide()).u32();
    byte[] hdlr = trak.require("mdia", "hdlr").fields().skip(12).bytes;
    video = new String(hdlr, 8, 4, StandardCharsets.ISO_8859_1).equals("vide");
    stbl = trak.require("mdia", "minf", "stbl");
    entry = stbl.require("stsd").firstChildAfter(8);
    described = references(trak, "cdsc");
    chapters = references(trak, "chap");
  }

  /** Reads the timescale of an mvhd or mdhd box. */
  static long timescaleIn(Box header) throws IOException {
    Fields fields = header.fields().full();
    long timescale = fields.skip(2 * fields.wide()).u32();
    if (timescale == 0) {
      throw header.damaged("has a timescale of 0");
    }
    return timescale;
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
    return video;
  }

  public String entryType() {
    return entry == null ? "" : entry.type;
  }

  public long timescale() throws IOException {
    return timescaleIn(trak.require("mdia", "mdhd"));
  }

  List<Edit> edits() throws IOException {
    List<Edit> edits = new ArrayList<>();
    Box elst = trak.find("edts", "elst");
    if (elst != null) {
      Fields fields = elst.fields().full();
      for (int i = fields.count(2 * fields.wide() + 4); i > 0; i--) {
        edits.add(
            new Edit(
                Math.max(0, fields.unsigned(fields.wide())),
                Math.max(-1, fields.signed(fields.wide()))));
        fields.skip(4);
      }
    }
    return edits;
  }

  /** Returns what the edits up to the first that shows media add to a sample's time. */
  long editShift(long movieTimescale) throws IOException {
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
  boolean isSelfContained() throws IOException {
    Box dref = trak.find("mdia", "minf", "dinf", "dref");
    for (Box reference : dref == null ? List.<Box>of() : dref.childrenAfter(8)) {
      // Some writers forget the flag, but then they name no other file either.
      if (reference.size() > 13 && !reference.fields().full().has(1)) {
        return false;
      }
    }
    return true;
  }
}
