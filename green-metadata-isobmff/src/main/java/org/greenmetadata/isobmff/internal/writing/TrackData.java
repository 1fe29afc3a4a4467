package org.greenmetadata.isobmff.internal.writing;

import java.util.ArrayList;
import java.util.List;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.internal.LongList;
import org.jspecify.annotations.Nullable;

/**
 * A timed-metadata track in memory, ready to be written. Sample {@code i} applies from {@code
 * times[i]} until the next sample's time, and the last sample until {@code end}. Times are in
 * ticks.
 */
public final class TrackData {
  /** Longer samples are split, because some readers take the 32-bit duration as signed. */
  private static final long MAX_DURATION = Integer.MAX_VALUE;

  public final String entryType;

  /** The boxes inside the sample entry, after its plain fields. */
  final byte[] configuration;

  /** The payload of this project's private box with the PSNR targets; null to write no such box. */
  final byte @Nullable [] targetsNote;

  public final long timescale;
  public final long[] times;
  public final List<byte[]> samples;
  public final long end;

  public TrackData(
      String entryType,
      byte[] configuration,
      byte @Nullable [] targetsNote,
      long timescale,
      long[] times,
      List<byte[]> samples,
      long end) {
    this.entryType = entryType;
    this.configuration = configuration;
    this.targetsNote = targetsNote;
    this.timescale = timescale;
    this.times = times;
    this.samples = samples;
    this.end = end;
  }

  /**
   * Returns the part from {@code from} up to {@code to}. The sample that is in force at {@code
   * from} is repeated there, and a sample that is too long for its duration field is split.
   */
  public TrackData slice(long from, long to) throws GreenMetadataException {
    LongList starts = new LongList();
    List<byte[]> parts = new ArrayList<>();
    long stop = Math.min(to, end);
    for (int i = Math.max(0, LongList.floorIndex(times, from));
        i < times.length && times[i] < stop;
        i++) {
      long next = Math.min(stop, times[i] + duration(i));
      if (next - times[i] > MAX_DURATION << 16) {
        throw new GreenMetadataException("a sample lasts too long for an MP4 track");
      }
      for (long time = Math.max(from, times[i]); time < next; time += MAX_DURATION) {
        starts.add(time);
        parts.add(samples.get(i));
      }
    }
    return new TrackData(
        entryType, configuration, targetsNote, timescale, starts.toArray(), parts, stop);
  }

  boolean isEmpty() {
    return times.length == 0;
  }

  long duration(int index) {
    return (index + 1 < times.length ? times[index + 1] : end) - times[index];
  }

  byte[] payload() {
    return NewBoxes.join(samples.toArray(new byte[0][]));
  }
}
