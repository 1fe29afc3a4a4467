package org.greenmetadata.media3;

import androidx.media3.common.C;
import java.util.Objects;
import java.util.TreeMap;
import org.greenmetadata.MetadataFormat;
import org.greenmetadata.Sample;
import org.greenmetadata.Timeline;
import org.greenmetadata.internal.Ticks;
import org.jspecify.annotations.Nullable;

/** The samples that have passed in a transport stream, by the player's times. Thread-safe. */
final class SectionStore implements Stretches {
  /** Several minutes of changes, which is more than a player buffers. */
  private static final int MAX_ENTRIES = 1 << 14;

  /** One pass over the stream without a seek. What it has not read, it cannot speak for. */
  static final class Pass {
    volatile long lastPicture = Long.MIN_VALUE;
  }

  private record Entry(Sample sample, MetadataFormat format, Pass pass) {}

  /** What turns a PTS in microseconds into the player's time, once that is known. */
  volatile long offset = C.TIME_UNSET;

  /** The program whose sections these are; 0 until one is found. */
  volatile int program;

  /** The PID of the video that they are for. */
  volatile int videoPid;

  private final TreeMap<Long, Entry> entries = new TreeMap<>();

  synchronized void add(Sample sample, MetadataFormat format, Pass pass) {
    entries.put(sample.time(), new Entry(sample, format, pass));
    if (entries.size() > MAX_ENTRIES) {
      // After a seek back, the far future is of less use than the past.
      entries.remove(
          sample.time() - entries.firstKey() > entries.lastKey() - sample.time()
              ? entries.firstKey()
              : entries.lastKey());
    }
  }

  synchronized void clear() {
    entries.clear();
  }

  @Override
  public synchronized @Nullable Timeline from(long micros, long length) {
    Long start = entries.floorKey(micros + Ticks.ROUNDING_MICROS);
    if (start == null) {
      return null;
    }
    Entry last = Objects.requireNonNull(entries.get(start));
    MetadataFormat format = last.format();
    Timeline.Builder samples = Timeline.builder(format.withTimescale(Ticks.MICROS));
    for (Entry entry : entries.subMap(start, micros + length).values()) {
      boolean gap =
          !entry.pass().equals(last.pass())
              && entry.sample().time() > last.pass().lastPicture + SectionTap.LONGEST_FRAME_MICROS;
      if (gap || !entry.format().equals(format)) {
        break;
      }
      samples.add(entry.sample());
      last = entry;
    }
    Long next = entries.higherKey(last.sample().time());
    long end = Math.max(last.sample().time(), last.pass().lastPicture) + 2 * Ticks.ROUNDING_MICROS;
    end = next == null ? end : Math.min(end, next);
    return end > micros + Ticks.ROUNDING_MICROS ? samples.build(end) : null;
  }
}
