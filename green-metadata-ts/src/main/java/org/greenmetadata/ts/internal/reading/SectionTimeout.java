package org.greenmetadata.ts.internal.reading;

import org.greenmetadata.Sample;
import org.greenmetadata.ts.internal.packets.Timestamps;
import org.jspecify.annotations.Nullable;

/**
 * Estimates how long a stream may go without a Green Metadata section before its metadata counts as
 * stopped: twice the shortest interval at which a sample was repeated, kept within 1 to 6 s.
 */
public final class SectionTimeout {
  /**
   * The timeout for a writer that sends only changes. It equals the power optimizer's live timeout.
   */
  private static final long WITHOUT_REPEATS = 6 * Timestamps.TIMESCALE;

  private @Nullable Sample last;
  private long ticks = WITHOUT_REPEATS;

  /**
   * Takes each section's sample. A repeat of the previous values shows how often the writer sends.
   */
  public void add(Sample sample) {
    if (last != null && sample.time() > last.time() && sample.sets().equals(last.sets())) {
      ticks = Math.min(ticks, Math.max(Timestamps.TIMESCALE, 2 * (sample.time() - last.time())));
    }
    last = sample;
  }

  /** Returns the timeout in 90 kHz ticks. */
  public long ticks() {
    return ticks;
  }
}
