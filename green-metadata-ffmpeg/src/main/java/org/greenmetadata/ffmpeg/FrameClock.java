package org.greenmetadata.ffmpeg;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * Gives each decoded picture a presentation time and a duration, in the video's ticks. Times never
 * decrease. A missing timestamp, which a transport stream allows, or a damaged one is estimated
 * from its neighbours. A picture that players may time differently is marked as {@link
 * DecodedPicture#mistimed}.
 */
final class FrameClock {
  /**
   * The most pictures to hold back while waiting for a timestamp. A transport stream must have a
   * timestamp every 0.7 s, which is 63 pictures at 90 Hz.
   */
  private static final int MAX_WAITING = 64;

  private final Consumer<DecodedPicture> output;
  private final boolean trustsStatedDurations;

  /**
   * The pictures whose time is undecided. Only the last can have a timestamp; it waits for the next
   * picture, which shows whether that timestamp is damaged.
   */
  private final List<DecodedPicture> waiting = new ArrayList<>();

  private boolean started;
  private boolean lastWasStamped;
  private long lastTime;
  private long lastDuration;
  private boolean durationIsKnown;

  /** The mean frame length between the last two timestamps; 0 if unknown. */
  private long frameInterval;

  /** The previous value of {@link #frameInterval}. */
  private long previousFrameInterval;

  private long damagedStamps;

  FrameClock(VideoStreamInfo info, Consumer<DecodedPicture> output) {
    this.output = output;
    this.trustsStatedDurations = !info.broadcast();
    this.durationIsKnown = info.frameDuration() > 0;
    this.lastDuration = durationIsKnown ? info.frameDuration() : Math.max(1, info.timescale() / 25);
  }

  /** Returns how many timestamps were discarded for lying ahead of the next picture's. */
  long damagedStamps() {
    return damagedStamps;
  }

  /** Takes the next picture in presentation order, and passes on those whose time is decided. */
  void add(DecodedPicture next) {
    DecodedPicture last = waiting.isEmpty() ? null : waiting.get(waiting.size() - 1);
    if (last != null && last.stamp != DecodedPicture.NO_STAMP) {
      if (started && next.stamp < last.stamp && next.stamp > lastTime + lastDuration) {
        // The last timestamp is an outlier: the next one is earlier, yet fits those before.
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
    // If the durations do not add up to the timestamp, space the pictures before it evenly.
    boolean spread = started && stamped && count > 1 && Math.abs(stamp - expected) > count;
    boolean mistimed = spread && durationIsKnown && Math.abs(stamp - expected) > lastDuration / 2;
    if (started && stamped && stamp > from) {
      previousFrameInterval = frameInterval;
      frameInterval = Math.max(1, (stamp - from) / count);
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
      durationIsKnown |= picture.statedDuration > 0 || frameInterval > 0;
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
    // One long interval between timestamps is a gap, so the shorter of the last two is taken.
    long measured =
        previousFrameInterval > 0 ? Math.min(frameInterval, previousFrameInterval) : frameInterval;
    long stated = picture.statedDuration;
    // A transport stream's frame rate may be only nominal, so it is checked against the timestamps.
    // The margin allows for repeated fields, which make a frame up to half as long again.
    boolean plausible =
        trustsStatedDurations
            || measured == 0
            || (stated > 0.6 * measured && stated < 1.6 * measured);
    return stated > 0 && plausible ? stated : measured > 0 ? measured : lastDuration;
  }
}
