package org.greenmetadata.internal.carriage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.Sample;
import org.greenmetadata.Timeline;
import org.greenmetadata.internal.LongList;
import org.greenmetadata.internal.Text;
import org.greenmetadata.internal.Ticks;

/**
 * The presentation times of a video's frames, as its container lists them, and the alignment of
 * metadata to those frames. Times are in ticks. The list may be incomplete, because a transport
 * stream need not give every picture a timestamp.
 */
public final class FrameTimes {
  /** Containers guess the last frame's duration in different ways, and may trim a frame or two. */
  private static final double DURATION_SLACK_FRAMES = 2.5;

  /**
   * A TS gives no duration for its last frame, so the duration is guessed from this many frames
   * before it.
   */
  private static final int LAST_FRAMES = 16;

  private final long timescale;
  private final long[] times;
  private final long firstKeyTime;
  private final long endTime;
  private final double frameDuration;

  /**
   * Creates a list that has every frame's time.
   *
   * @param times at least one, in any order
   * @param firstKeyTime the first key frame's time, which is after the start if the video was cut
   *     in mid-GOP
   */
  public FrameTimes(long timescale, long[] times, long firstKeyTime, long endTime) {
    this(timescale, times, times.length, firstKeyTime, endTime);
  }

  /** Creates a list of only some frames' times; {@code frames} is the number of all frames. */
  public FrameTimes(long timescale, long[] times, long frames, long firstKeyTime, long endTime) {
    this.firstKeyTime = firstKeyTime;
    this.timescale = timescale;
    this.times = times.clone();
    Arrays.sort(this.times);
    this.endTime = Math.max(endTime, this.times[times.length - 1] + 1);
    this.frameDuration = (double) (this.endTime - this.times[0]) / frames;
  }

  public long startTime() {
    return times[0];
  }

  /** Returns when the last listed frame starts. */
  public long lastTime() {
    return times[times.length - 1];
  }

  public long timescale() {
    return timescale;
  }

  /**
   * Returns the number of listed frames from {@code from} up to but not including {@code until}.
   */
  public int countBetween(long from, long until) {
    return LongList.floorIndex(times, until - 1) - LongList.floorIndex(times, from - 1);
  }

  /**
   * Returns the time of the first listed frame at or after {@code time - slack}. Returns {@code
   * time} itself if no frame follows, or if an unlisted frame may start there.
   */
  public long nextFrame(long time, long slack) {
    int next = LongList.floorIndex(times, time - slack - 1) + 1;
    return next == times.length || (times[next] > time + slack && mayHaveUnlistedFrameAt(time))
        ? time
        : times[next];
  }

  public long endTime() {
    return endTime;
  }

  /** Returns whether a frame starts after one time and before another. */
  public boolean hasFrameBetween(long after, long before) {
    int next = LongList.floorIndex(times, after) + 1;
    return next < times.length && times[next] < before;
  }

  /**
   * Rescales and shifts a timeline so that it starts with the video, and snaps each sample to a
   * frame.
   *
   * @param complete whether every frame is listed
   * @throws GreenMetadataException if the timeline has another duration or frame rate than the
   *     video
   */
  public Timeline align(Timeline timeline, boolean complete) throws GreenMetadataException {
    long sourceTimescale = timeline.format().timescale();
    long start = startFor(timeline);
    long end =
        start
            + Ticks.rescale(timeline.endTime() - timeline.startTime(), sourceTimescale, timescale);
    if (!endsNear(end)) {
      throw new GreenMetadataException(
          Text.format(
              "the metadata lasts %.3f s, but the video %.3f s",
              Ticks.toSeconds(timeline.endTime() - timeline.startTime(), sourceTimescale),
              Ticks.toSeconds(endTime - start, timescale)));
    }
    List<Sample> samples = new ArrayList<>(timeline.samples().size());
    long previous = Long.MIN_VALUE;
    for (Sample sample : timeline.samples()) {
      long time =
          start + Ticks.rescale(sample.time() - timeline.startTime(), sourceTimescale, timescale);
      long frame = nearest(time);
      boolean onFrame = 4.0 * Math.abs(frame - time) <= frameDuration;
      if (!onFrame && time >= (complete ? endTime : Math.max(end, endTime)) - frameDuration / 4) {
        break;
      }
      time = onFrame ? frame : time;
      if ((!onFrame && (complete || !mayHaveUnlistedFrameAt(time))) || time <= previous) {
        throw new GreenMetadataException(
            Text.format(
                "the metadata is for another frame rate: no frame starts at its sample at %.3f s",
                Ticks.toSeconds(sample.time(), sourceTimescale)));
      }
      samples.add(time == sample.time() ? sample : sample.withTime(time));
      previous = time;
    }
    try {
      // Metadata that did not have to move keeps its own end, so that a round trip changes nothing.
      long alignedEnd =
          end > previous && start == timeline.startTime() && sourceTimescale == timescale
              ? end
              : Math.max(endTime, previous + 1);
      return Timeline.of(timeline.format().withTimescale(timescale), samples, alignedEnd);
    } catch (IllegalArgumentException e) {
      throw new GreenMetadataException("the video's timestamps are damaged: " + e.getMessage());
    }
  }

  /**
   * Returns the video's time at which the timeline is to start. A timeline that was made from this
   * very video keeps its start, which is late if the first frames cannot be decoded. Any other
   * starts at the first frame or the first key frame, whichever fits its duration better.
   */
  private long startFor(Timeline timeline) {
    boolean sameClock =
        timeline.format().timescale() == timescale
            && Arrays.binarySearch(times, timeline.startTime()) >= 0
            // Decoding may succeed only some frames after the first key frame, but not much later.
            && timeline.startTime() - firstKeyTime <= (endTime - times[0]) / 4
            && Math.abs(timeline.endTime() - endTime) < frameDuration / 2;
    if (sameClock) {
      return timeline.startTime();
    }
    long startThatAlignsEnds =
        endTime
            - Ticks.rescale(
                timeline.endTime() - timeline.startTime(),
                timeline.format().timescale(),
                timescale);
    return Math.abs(startThatAlignsEnds - firstKeyTime) < Math.abs(startThatAlignsEnds - times[0])
        ? firstKeyTime
        : times[0];
  }

  private boolean endsNear(long end) {
    long longest = endTime - times[times.length - 1];
    for (int i = Math.max(1, times.length - LAST_FRAMES); i < times.length; i++) {
      longest = Math.max(longest, times[i] - times[i - 1]);
    }
    return Math.abs((double) end - endTime)
        <= Math.max((double) longest, DURATION_SLACK_FRAMES * frameDuration);
  }

  /** Returns whether the listed frames around a time leave room for one without a timestamp. */
  private boolean mayHaveUnlistedFrameAt(long time) {
    int index = LongList.floorIndex(times, time);
    return index < 0
        || index + 1 == times.length
        || times[index + 1] - times[index] > Math.min(1.5 * frameDuration, timescale / 16.0);
  }

  private long nearest(long time) {
    int index = Math.max(0, LongList.floorIndex(times, time));
    boolean next = index + 1 < times.length && times[index + 1] - time < time - times[index];
    return times[next ? index + 1 : index];
  }
}
