package org.greenmetadata.ffmpeg;

import java.util.ArrayDeque;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * Decides which pictures every player shows as they were decoded here. Damage spreads to the
 * pictures that refer to it, up to the next intra picture. Where pictures are missing, those on
 * both sides are not trusted either, so that the backlight is full before the gap and ramps down
 * only after it.
 */
final class FrameJudge {
  private static final int MAX_WAITING = 48;

  /** Tells whether the container lists a picture between two times. */
  interface ContainerIndex {
    boolean hasPictureBetween(long after, long before);
  }

  private final ContainerIndex index;
  private final long ambiguousFrom;

  /** How far back a broadcast's time can step without counting as a restart. */
  private final long maxStepBack;

  /** Pictures that a later one can still cast doubt on, after those that are settled. */
  private final ArrayDeque<DecodedPicture> waiting = new ArrayDeque<>();

  private final ArrayDeque<DecodedPicture> settled = new ArrayDeque<>();
  private boolean damagePropagates;
  private int picturesUntilTrust;
  private long damaged;
  private int backwardStamps;
  private boolean timesRestarted;

  FrameJudge(VideoStreamInfo info, ContainerIndex index) {
    this.index = index;
    this.ambiguousFrom = info.ambiguousFrom();
    this.maxStepBack = info.broadcast() ? info.timescale() / 4 : 0;
  }

  /** Returns how many pictures were damaged, and how many places lack pictures. */
  long damaged() {
    return damaged;
  }

  /** Returns whether the times went back over pictures that were trusted already. */
  boolean timesRestarted() {
    return timesRestarted;
  }

  void add(DecodedPicture picture) {
    DecodedPicture last = waiting.peekLast();
    boolean missed = last != null && lacksPictureAfter(last, picture.time - last.duration / 4);
    // Errors before the first picture are those of a stream that starts between key frames.
    boolean failed = last != null && picture.errorReach > 0;
    picturesUntilTrust = Math.max(picturesUntilTrust - 1, failed ? picture.errorReach : 0);
    damaged += picture.damaged || (missed && !failed && picture.time < ambiguousFrom) ? 1 : 0;
    boolean suspect = picture.damaged || missed || failed || picture.mistimed || picture.switched;
    if (suspect) {
      distrustWaiting();
    }
    damagePropagates =
        picture.damaged
            || picturesUntilTrust > 0
            || (!picture.intra && (damagePropagates || missed));
    // The picture before the doubt is at the full backlight too, since players round differently.
    picture.trusted =
        !suspect && !damagePropagates && picture.time + 2 * picture.duration <= ambiguousFrom;
    noteTimeGoingBack(picture);
    waiting.add(picture);
    settleBefore(picture, last);
  }

  /** Ends the video, and returns whether pictures are missing after the last. */
  boolean finish(boolean brokeOff, OptionalLong listedEnd) {
    DecodedPicture last = waiting.peekLast();
    boolean missed =
        last != null && listedEnd.isPresent() && lacksPictureAfter(last, listedEnd.getAsLong());
    if (missed || brokeOff) {
      distrustWaiting();
    }
    settled.addAll(waiting);
    waiting.clear();
    return missed;
  }

  boolean hasSettled() {
    return !settled.isEmpty();
  }

  @Nullable DecodedPicture poll() {
    return settled.poll();
  }

  void discard() {
    settled.addAll(waiting);
    waiting.clear();
    settled.forEach(DecodedPicture::free);
    settled.clear();
  }

  /** A second field may be listed by itself, halfway through its frame. */
  private boolean lacksPictureAfter(DecodedPicture picture, long before) {
    return index.hasPictureBetween(picture.time + 3 * picture.duration / 4, before);
  }

  private void distrustWaiting() {
    waiting.forEach(picture -> picture.trusted = false);
  }

  /** One timestamp in the past is damaged. Several in a row are a restart. */
  private void noteTimeGoingBack(DecodedPicture picture) {
    boolean backward =
        maxStepBack == 0
            && picture.stamp != DecodedPicture.NO_STAMP
            && !waiting.isEmpty()
            && picture.stamp < Math.min(ambiguousFrom, waiting.element().time);
    backwardStamps = backward ? backwardStamps + 1 : 0;
    timesRestarted |= backwardStamps > 2;
  }

  /** Reordered pictures wait for the one that they refer to, and that one for the next. */
  private void settleBefore(DecodedPicture newest, @Nullable DecodedPicture last) {
    boolean groupIsClosed = last != null && !last.reordered;
    while (waiting.size() > MAX_WAITING
        || (groupIsClosed
            && waiting.size() > 1
            && waiting.element().time + maxStepBack <= newest.time)) {
      settled.add(waiting.remove());
    }
  }
}
