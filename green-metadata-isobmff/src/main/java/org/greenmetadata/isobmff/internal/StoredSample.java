package org.greenmetadata.isobmff.internal;

import org.jspecify.annotations.Nullable;

/** A cursor over a track's samples. Times are in the track's ticks, before its edit list. */
final class StoredSample {
  long decodeTime;
  long compositionOffset;
  long duration;
  long position;
  long size;

  /** Null for a sample in the tables. */
  @Nullable TrackFragment fragment;

  long time() {
    return decodeTime + compositionOffset;
  }
}
