package org.greenmetadata.media3;

import androidx.media3.common.C;
import java.util.Objects;
import java.util.TreeMap;
import org.greenmetadata.MetadataFormat;
import org.greenmetadata.Sample;
import org.greenmetadata.Timeline;
import org.greenmetadata.internal.Ticks;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the metadata samples that have been read from a transport stream's sections, by their time
 * on the player's clock in microseconds. The loading thread adds samples, and the playback thread
 * takes slices. Thread-safe.
 */
final class SectionStore implements TimelineSlicer {
  /** Enough for several minutes of samples, which is more than a player buffers. */
  private static final int MAX_ENTRIES = 1 << 14;

  /**
   * One stretch of reading without a seek. Its samples hold only up to the last picture that it has
   * read, because an unread section could follow.
   */
  static final class ReadPass {
    volatile long lastPictureMicros = Long.MIN_VALUE;
  }

  private record Entry(Sample sample, MetadataFormat format, ReadPass pass) {}

  /**
   * What is added to a PTS in microseconds to get the player's time. Unset until Media3 knows it.
   */
  volatile long offset = C.TIME_UNSET;

  /** The program whose sections these are; 0 until one is found. */
  volatile int program;

  /** The PID of the video that the sections describe. */
  volatile int videoPid;

  private final TreeMap<Long, Entry> entries = new TreeMap<>();

  synchronized void add(Sample sample, MetadataFormat format, ReadPass pass) {
    entries.put(sample.time(), new Entry(sample, format, pass));
    if (entries.size() > MAX_ENTRIES) {
      // Drops the sample at the end that is further from where the player now reads.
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
  public synchronized @Nullable Timeline slice(long micros, long length) {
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
              && entry.sample().time()
                  > last.pass().lastPictureMicros + SectionTap.LONGEST_FRAME_MICROS;
      if (gap || !entry.format().equals(format)) {
        break;
      }
      samples.add(entry.sample());
      last = entry;
    }
    Long next = entries.higherKey(last.sample().time());
    long end =
        Math.max(last.sample().time(), last.pass().lastPictureMicros) + 2 * Ticks.ROUNDING_MICROS;
    end = next == null ? end : Math.min(end, next);
    return end > micros + Ticks.ROUNDING_MICROS ? samples.build(end) : null;
  }
}
