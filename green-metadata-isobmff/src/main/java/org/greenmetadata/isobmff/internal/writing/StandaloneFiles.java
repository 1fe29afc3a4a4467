package org.greenmetadata.isobmff.internal.writing;

import java.io.IOException;
import java.util.Arrays;
import java.util.OptionalInt;
import org.greenmetadata.isobmff.internal.reading.TrackFragment;

/** Builds MP4 files and DASH segments that hold one metadata track and no video. */
public final class StandaloneFiles {
  private static final int TRACK_ID = 1;

  /** The reference_count of a sidx box has 16 bits. */
  private static final int MAX_SUBSEGMENTS = 0xFFFF;

  /**
   * A DASH media segment that starts with its index.
   *
   * @param indexSize the size of the {@code sidx} box at the start of {@code bytes}
   * @param peakBitsPerSecond the highest bit rate of any fragment
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to copy.
  public record IndexedSegment(byte[] bytes, int indexSize, long peakBitsPerSecond) {}

  private StandaloneFiles() {}

  /** Returns an MP4 file without fragments. */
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

  /** Returns the ftyp and moov boxes of a fragmented track, whose times must not be negative. */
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

  /**
   * Returns the media segment that follows the {@link #initializationSegment}: a sidx box, and a
   * fragment from each boundary to the next. Each fragment is a subsegment, unless there are more
   * than an index can list; then neighbours share a subsegment.
   *
   * @param boundaries the fragments' starts and the last one's end, in the track's ticks
   */
  public static IndexedSegment indexedSegment(TrackData track, long[] boundaries)
      throws IOException {
    byte[][] fragments = new byte[boundaries.length - 1][];
    int perSubsegment = (fragments.length - 1) / MAX_SUBSEGMENTS + 1;
    int[] sizes = new int[(fragments.length - 1) / perSubsegment + 1];
    double peak = 1;
    for (int i = 0; i < fragments.length; i++) {
      TrackData part = track.slice(boundaries[i], boundaries[i + 1]);
      fragments[i] =
          NewBoxes.fragment(
              new NewBoxes.Run(TRACK_ID, part, part.times[0], 0), TrackFragment.Base.MOOF, i + 1L);
      sizes[i / perSubsegment] += fragments[i].length;
      long ticks = boundaries[i + 1] - boundaries[i];
      peak = Math.max(peak, 8.0 * fragments[i].length * track.timescale / ticks);
    }
    long[] times = new long[sizes.length + 1];
    Arrays.setAll(times, i -> boundaries[Math.min(i * perSubsegment, fragments.length)]);
    byte[] index = NewBoxes.sidx(TRACK_ID, track.timescale, times, sizes);
    return new IndexedSegment(
        NewBoxes.join(index, NewBoxes.join(fragments)), index.length, (long) Math.ceil(peak));
  }
}
