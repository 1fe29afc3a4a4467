package org.greenmetadata.ts.internal.reading;

import java.util.HashMap;
import java.util.Map;
import org.greenmetadata.ts.internal.packets.Packets;
import org.greenmetadata.ts.internal.packets.Timestamps;

/**
 * Measures how long a transport stream has gone on without a picture, in ticks of 90 kHz. The
 * video's own PID often carries the PCR and falls silent with the pictures, so the PCRs and PES
 * timestamps of all PIDs count, also those of other programs.
 */
public final class VideoPause {
  /** A longer step in either direction is a restart of that PID's timestamps and takes no time. */
  private static final long LONGEST_STEP = 2 * Timestamps.TIMESCALE;

  /** One PID's PCR or PES timestamps since the last picture. */
  private static final class Clock {
    long stamp;
    long elapsed;
  }

  private final Map<Integer, Clock> clocks = new HashMap<>();
  private long elapsed;
  private long lastPicture = Long.MIN_VALUE;
  private long lastSpacing;
  private long usualSpacing;

  /** Ends the pause with a picture that has this decoding time. */
  public void picture(long decodingTime) {
    long spacing = lastPicture == Long.MIN_VALUE ? 0 : Math.max(0, decodingTime - lastPicture);
    // A single long wait is a pause, not the video's frame rate.
    usualSpacing = Math.min(spacing, lastSpacing);
    lastSpacing = spacing;
    lastPicture = decodingTime;
    clocks.clear();
    elapsed = 0;
  }

  /** Takes any packet, and returns whether it makes the pause longer. */
  public boolean push(byte[] bytes, int at) {
    long before = elapsed;
    int pid = Packets.pid(bytes, at);
    advance(pid, Packets.pcr(bytes, at));
    advance(Packets.PID_COUNT + pid, PesHeaders.decodingStamp(bytes, at));
    return elapsed > before;
  }

  /** Returns the time since the last picture, or since the stream's start. */
  public long elapsed() {
    return elapsed;
  }

  /** Returns by how many ticks the pause exceeds two frame periods, or 0. */
  public long overdue() {
    return Math.max(0, elapsed - 2 * usualSpacing);
  }

  private void advance(int key, long stamp) {
    if (stamp < 0) {
      return;
    }
    Clock clock = clocks.get(key);
    if (clock == null) {
      clock = new Clock();
      clocks.put(key, clock);
    } else {
      long step = Timestamps.signed(stamp - clock.stamp);
      clock.elapsed += Math.abs(step) <= LONGEST_STEP ? step : 0;
      elapsed = Math.max(elapsed, clock.elapsed);
    }
    clock.stamp = stamp;
  }
}
