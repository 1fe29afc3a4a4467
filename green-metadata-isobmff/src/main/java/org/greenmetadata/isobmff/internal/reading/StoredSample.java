package org.greenmetadata.isobmff.internal.reading;

import org.jspecify.annotations.Nullable;

/** A cursor over a track's samples. Times are in the track's ticks, before its edit list. */
public final class StoredSample {
  long decodeTime;
  long compositionOffset;
  long duration;
  public long position;
  public long size;

  /** Null for a sample in the tables. */
  @Nullable TrackFragment fragment;

  long time() {
    return decodeTime + compositionOffset;
  }
}
