package org.greenmetadata.isobmff.internal.reading;

import org.jspecify.annotations.Nullable;

/**
 * The times and the file position of one MP4 sample. One instance is reused as a cursor over a
 * whole track. Times are in the track's ticks, before its edit list is applied.
 */
public final class StoredSample {
  long decodeTime;
  long compositionOffset;
  long duration;
  public long position;
  public long size;

  /** The fragment that holds the sample, or null if it is in the moov box's sample tables. */
  @Nullable TrackFragment fragment;

  /** Returns the composition time. */
  long time() {
    return decodeTime + compositionOffset;
  }
}
