package org.greenmetadata.internal;

import java.util.Arrays;

/** A growing array of longs without boxing, and a binary search in sorted longs. */
public final class LongList {
  private long[] values = new long[16];
  private int size;

  public void add(long value) {
    if (size == values.length) {
      values = Arrays.copyOf(values, size + size / 2);
    }
    values[size++] = value;
  }

  public long get(int index) {
    return values[index];
  }

  public int size() {
    return size;
  }

  public long[] toArray() {
    return Arrays.copyOf(values, size);
  }

  /**
   * Returns the index of the last value that is at most {@code key}, or -1. The list must be
   * sorted.
   */
  public int floorIndex(long key) {
    return floorIndex(values, size, key);
  }

  /** Returns the index of the last of the sorted values that is at most {@code key}, or -1. */
  public static int floorIndex(long[] sorted, long key) {
    return floorIndex(sorted, sorted.length, key);
  }

  private static int floorIndex(long[] sorted, int count, long key) {
    int low = -1;
    int high = count - 1;
    while (low < high) {
      int middle = (low + high + 1) >> 1;
      if (sorted[middle] <= key) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return low;
  }
}
