package org.greenmetadata.ts.internal.reading;

import org.greenmetadata.Sample;
import org.greenmetadata.ts.internal.packets.Timestamps;
import org.jspecify.annotations.Nullable;

/** Learns how long a stream's sections may be apart before they count as stopped. */
public final class SectionTimeout {
  /** For a writer that sends only changes. It equals the optimizer's live timeout. */
  private static final long WITHOUT_REPEATS = 6 * Timestamps.TIMESCALE;

  private @Nullable Sample last;
  private long ticks = WITHOUT_REPEATS;

  /** Takes each section. One that repeats the last shows how often the writer sends. */
  public void add(Sample sample) {
    if (last != null && sample.time() > last.time() && sample.sets().equals(last.sets())) {
      ticks = Math.min(ticks, Math.max(Timestamps.TIMESCALE, 2 * (sample.time() - last.time())));
    }
    last = sample;
  }

  public long ticks() {
    return ticks;
  }
}
