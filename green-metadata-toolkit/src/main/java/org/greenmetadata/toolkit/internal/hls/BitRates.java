package org.greenmetadata.toolkit.internal.hls;

import java.util.Arrays;

/**
 * An HLS media playlist's segment bit rates as RFC 8216 defines them in section 4.1, in bits a
 * second.
 *
 * @param peak the highest rate of any run of segments that lasts 0.5 to 1.5 target durations
 * @param mean the rate of all segments together
 */
record BitRates(long peak, long mean) {
  /** Bounds the work for a playlist whose segments are tiny beside its target duration. */
  private static final int MAX_RUNS_FROM_ONE_SEGMENT = 1000;

  /**
   * Computes the rates from each segment's size and duration.
   *
   * @param targetNanos the target duration; 0 if the playlist states none
   */
  static BitRates of(long[] bytes, long[] nanos, long targetNanos) {
    int count = bytes.length;
    long[] bytesBefore = new long[count + 1];
    long[] nanosBefore = new long[count + 1];
    for (int i = 0; i < count; i++) {
      bytesBefore[i + 1] = bytesBefore[i] + bytes[i];
      nanosBefore[i + 1] = nanosBefore[i] + nanos[i];
    }
    if (nanosBefore[count] == 0) {
      return new BitRates(0, 0);
    }
    long target = targetNanos > 0 ? targetNanos : Arrays.stream(nanos).max().orElseThrow();
    double mean = 8e9 * bytesBefore[count] / nanosBefore[count];
    double peak = Double.NEGATIVE_INFINITY;
    for (int from = 0, shortest = 1; from < count; from++) {
      while (shortest <= count && 2 * (nanosBefore[shortest] - nanosBefore[from]) < target) {
        shortest++;
      }
      for (int to = shortest; to <= Math.min(count, shortest + MAX_RUNS_FROM_ONE_SEGMENT); to++) {
        long length = nanosBefore[to] - nanosBefore[from];
        // A single segment that is longer than the playlist allows still counts.
        if (2 * length > 3 * target && to > from + 1) {
          break;
        }
        peak = Math.max(peak, 8e9 * (bytesBefore[to] - bytesBefore[from]) / length);
      }
    }
    return new BitRates((long) Math.ceil(Double.isFinite(peak) ? peak : mean), Math.round(mean));
  }
}
