package org.greenmetadata.isobmff.internal.writing;

import java.io.IOException;
import java.util.OptionalInt;
import org.greenmetadata.isobmff.internal.reading.TrackFragment;

/** Files that hold one metadata track and nothing else. */
public final class StandaloneFiles {
  private static final int TRACK_ID = 1;

  private StandaloneFiles() {}

  public static byte[] plain(TrackData track) throws IOException {
    TrackData data = track.slice(track.times[0], track.end);
    NewTrack placed = new NewTrack(TRACK_ID, OptionalInt.empty(), data, data, data.timescale);
    byte[] ftyp = NewBoxes.ftyp("isom", "iso2", "mp41");
    byte[] mvhd = NewBoxes.mvhd(data.timescale, placed.duration(), TRACK_ID + 1);
    long offset = ftyp.length + NewBoxes.box("moov", mvhd, placed.trak(0, false)).length + 8L;
    return NewBoxes.join(
        ftyp,
        NewBoxes.box("moov", mvhd, placed.trak(offset, false)),
        NewBoxes.box("mdat", data.payload()));
  }

  /** The track's times must not be negative. */
  public static byte[] initializationSegment(TrackData track) throws IOException {
    NewTrack placed =
        new NewTrack(TRACK_ID, OptionalInt.empty(), track, track.slice(0, 0), track.timescale);
    return NewBoxes.join(
        NewBoxes.ftyp("iso6", "dash"),
        NewBoxes.box(
            "moov",
            NewBoxes.mvhd(track.timescale, 0, TRACK_ID + 1),
            placed.trak(0, false),
            NewBoxes.box("mvex", NewBoxes.trex(TRACK_ID))));
  }

  public static byte[] mediaSegment(TrackData part, long number) throws IOException {
    return NewBoxes.fragment(
        new NewBoxes.Run(TRACK_ID, part, part.times[0], 0), TrackFragment.Base.MOOF, number);
  }
}
