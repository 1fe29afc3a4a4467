package org.greenmetadata.isobmff.internal;

import java.io.IOException;
import java.util.OptionalInt;

/** Files that hold one metadata track and nothing else. */
public final class StandaloneFiles {
  private static final int TRACK_ID = 1;

  private StandaloneFiles() {}

  public static byte[] plain(TrackData track) throws IOException {
    TrackData data = track.slice(track.times[0], track.end);
    NewTrack placed = new NewTrack(TRACK_ID, OptionalInt.empty(), data, data, data.timescale);
    byte[] ftyp = Boxes.ftyp("isom", "iso2", "mp41");
    byte[] mvhd = Boxes.mvhd(data.timescale, placed.duration(), TRACK_ID + 1);
    long offset = ftyp.length + Boxes.box("moov", mvhd, placed.trak(0, false)).length + 8L;
    return Boxes.join(
        ftyp,
        Boxes.box("moov", mvhd, placed.trak(offset, false)),
        Boxes.box("mdat", data.payload()));
  }

  /** The track's times must not be negative. */
  public static byte[] initializationSegment(TrackData track) throws IOException {
    NewTrack placed =
        new NewTrack(TRACK_ID, OptionalInt.empty(), track, track.slice(0, 0), track.timescale);
    return Boxes.join(
        Boxes.ftyp("iso6", "dash"),
        Boxes.box(
            "moov",
            Boxes.mvhd(track.timescale, 0, TRACK_ID + 1),
            placed.trak(0, false),
            Boxes.box("mvex", Boxes.trex(TRACK_ID))));
  }

  public static byte[] mediaSegment(TrackData part, long number) throws IOException {
    int dataOffset = moof(part, number, 0).length + 8;
    return Boxes.join(moof(part, number, dataOffset), Boxes.box("mdat", part.payload()));
  }

  private static byte[] moof(TrackData part, long number, int dataOffset) throws IOException {
    return Boxes.box(
        "moof",
        Boxes.mfhd(number),
        Boxes.traf(new Boxes.Run(TRACK_ID, part, part.times[0], 0), dataOffset));
  }
}
