package org.greenmetadata.ffmpeg;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Gives pictures times that never fall, also where timestamps are sparse or damaged. */
final class FrameClock {
  /** A TS must time a picture every 0.7 s, which this covers up to 90 Hz. */
  private static final int MAX_WAITING = 64;

  private final Consumer<DecodedPicture> output;
  private final boolean trustsStatedDurations;

  /** Pictures without a timestamp, then at most one with: the next tells whether it is damaged. */
  private final List<DecodedPicture> waiting = new ArrayList<>();

  private boolean started;
  private boolean lastWasStamped;
  private long lastTime;
  private long lastDuration;
  private boolean durationIsKnown;

  /** The length of a frame by the last timestamps, and by those before; 0 if unknown. */
  private long period;

  private long periodBefore;
  private long damagedStamps;

  FrameClock(VideoStreamInfo info, Consumer<DecodedPicture> output) {
    this.output = output;
    this.trustsStatedDurations = !info.broadcast();
    this.durationIsKnown = info.frameDuration() > 0;
    this.lastDuration = durationIsKnown ? info.frameDuration() : Math.max(1, info.timescale() / 25);
  }

  long damagedStamps() {
    return damagedStamps;
  }

  void add(DecodedPicture next) {
    DecodedPicture last = waiting.isEmpty() ? null : waiting.get(waiting.size() - 1);
    if (last != null && last.stamp != DecodedPicture.NO_STAMP) {
      if (started && next.stamp < last.stamp && next.stamp > lastTime + lastDuration) {
        // It lies past the next picture, while that one fits the earlier ones.
        last.stamp = DecodedPicture.NO_STAMP;
        damagedStamps++;
      } else {
        flush();
      }
    }
    waiting.add(next);
    if (waiting.size() >= MAX_WAITING
        || (started && !lastWasStamped && next.stamp == DecodedPicture.NO_STAMP)) {
      flush();
    }
  }

  /** Times all waiting pictures, and passes them on. */
  void flush() {
    if (waiting.isEmpty()) {
      return;
    }
    long stamp = waiting.get(waiting.size() - 1).stamp;
    boolean stamped = stamp != DecodedPicture.NO_STAMP;
    int count = waiting.size();
    long from = lastTime;
    long expected = started ? lastTime + lastDuration : 0;
    for (DecodedPicture picture : waiting.subList(0, count - 1)) {
      expected += durationOf(picture);
    }
    // Pictures without a timestamp share the time up to the next one, if their durations do not fit
    // it.
    boolean spread = started && stamped && count > 1 && Math.abs(stamp - expected) > count;
    boolean mistimed = spread && durationIsKnown && Math.abs(stamp - expected) > lastDuration / 2;
    if (started && stamped && stamp > from) {
      periodBefore = period;
      period = Math.max(1, (stamp - from) / count);
    }
    for (int i = 0; i < count; i++) {
      DecodedPicture picture = waiting.get(i);
      long time;
      if (stamped && i == count - 1) {
        time = stamp;
      } else if (spread) {
        time = from + (stamp - from) * (i + 1) / count;
      } else {
        time = started ? lastTime + lastDuration : stamped ? stamp - expected : 0;
      }
      picture.mistimed |= mistimed || (started && time < lastTime);
      picture.time = started ? Math.max(time, lastTime) : time;
      picture.duration = durationOf(picture);
      durationIsKnown |= picture.statedDuration > 0 || period > 0;
      lastTime = picture.time;
      lastDuration = picture.duration;
      started = true;
      output.accept(picture);
    }
    lastWasStamped = stamped;
    waiting.clear();
  }

  void discard() {
    waiting.forEach(DecodedPicture::free);
    waiting.clear();
  }

  private long durationOf(DecodedPicture picture) {
    // A single long wait is a gap, not the length of a frame.
    long measured = periodBefore > 0 ? Math.min(period, periodBefore) : period;
    long stated = picture.statedDuration;
    // A codec's rate may be nominal. Repeated fields make a frame up to half as long again.
    boolean plausible =
        trustsStatedDurations
            || measured == 0
            || (stated > 0.6 * measured && stated < 1.6 * measured);
    return stated > 0 && plausible ? stated : measured > 0 ? measured : lastDuration;
  }
}
