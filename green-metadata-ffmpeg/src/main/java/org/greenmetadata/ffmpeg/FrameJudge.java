package org.greenmetadata.ffmpeg;

import java.util.ArrayDeque;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * Decides which decoded pictures may be dimmed, and sets {@link DecodedPicture#trusted}. A picture
 * is trusted only if every player shows it with the pixels and at the time that were measured here.
 *
 * <p>Damage spreads to the pictures that are predicted from a damaged one, up to the next intra
 * picture. Where pictures are missing, those on both sides are not trusted either, so that the
 * backlight is at full brightness before the gap and dims again only after it. Since a picture can
 * cast doubt on earlier ones, verdicts come out of {@link #poll} with a delay. Times are in the
 * video's ticks.
 */
final class FrameJudge {
  /** The most pictures to hold in memory while their verdict is open. */
  private static final int MAX_WAITING = 48;

  /** Says whether the container lists a picture strictly between two times. */
  interface ContainerIndex {
    boolean hasPictureBetween(long after, long before);
  }

  private final ContainerIndex index;

  /** The time from which players disagree on when pictures are shown, so that none is trusted. */
  private final long ambiguousFrom;

  /**
   * How far timestamps can step back without counting as a restart, in a container such as a
   * transport stream; 0 in others. Verdicts are delayed this long, because the pictures after a
   * step back have the same times as those before it.
   */
  private final long maxStepBackTicks;

  /** Pictures whose verdict a later picture can still change. */
  private final ArrayDeque<DecodedPicture> waiting = new ArrayDeque<>();

  /** Pictures whose verdict is final, and that have not been polled. */
  private final ArrayDeque<DecodedPicture> settled = new ArrayDeque<>();

  private boolean damagePropagates;
  private int picturesUntilTrust;
  private long damaged;
  private int backwardStamps;
  private boolean timesRestarted;

  FrameJudge(VideoStreamInfo info, ContainerIndex index) {
    this.index = index;
    this.ambiguousFrom = info.ambiguousFrom();
    this.maxStepBackTicks = info.broadcast() ? info.timescale() / 4 : 0;
  }

  /** Returns the number of damaged pictures, plus the number of gaps where pictures are missing. */
  long damaged() {
    return damaged;
  }

  /** Returns whether the timestamps went back over pictures whose verdict was already final. */
  boolean timesRestarted() {
    return timesRestarted;
  }

  /** Takes the next picture in presentation order, with its time and duration set. */
  void add(DecodedPicture picture) {
    DecodedPicture last = waiting.peekLast();
    boolean missed = last != null && lacksPictureAfter(last, picture.time - last.duration / 4);
    // Errors before the first picture are those of a stream that starts between key frames.
    boolean failed = last != null && picture.picturesNearError > 0;
    picturesUntilTrust = Math.max(picturesUntilTrust - 1, failed ? picture.picturesNearError : 0);
    damaged += picture.damaged || (missed && !failed && picture.time < ambiguousFrom) ? 1 : 0;
    boolean suspect =
        picture.damaged || missed || failed || picture.mistimed || picture.afterStreamChange;
    if (suspect) {
      distrustWaiting();
    }
    damagePropagates =
        picture.damaged
            || picturesUntilTrust > 0
            || (!picture.intra && (damagePropagates || missed));
    // The last picture before ambiguousFrom is not trusted either, since players round differently.
    picture.trusted =
        !suspect && !damagePropagates && picture.time + 2 * picture.duration <= ambiguousFrom;
    noteTimeGoingBack(picture);
    waiting.add(picture);
    settleBefore(picture, last);
  }

  /**
   * Settles all pictures, and returns whether the container lists any after the last.
   *
   * @param brokeOff whether reading or decoding ended in an error
   * @param listedEnd when the container says that the video ends
   */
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

  /** Returns the next picture whose verdict is final, or null if there is none yet. */
  @Nullable DecodedPicture poll() {
    return settled.poll();
  }

  void discard() {
    settled.addAll(waiting);
    waiting.clear();
    settled.forEach(DecodedPicture::free);
    settled.clear();
  }

  /**
   * Returns whether the container lists a picture between this one and a time. An entry halfway
   * through the picture does not count, because an interlaced frame's second field may be listed.
   */
  private boolean lacksPictureAfter(DecodedPicture picture, long before) {
    return index.hasPictureBetween(picture.time + 3 * picture.duration / 4, before);
  }

  private void distrustWaiting() {
    waiting.forEach(picture -> picture.trusted = false);
  }

  /**
   * Detects a restart of the timestamps: three in a row that are earlier than all waiting pictures.
   * One or two such timestamps count as damage.
   */
  private void noteTimeGoingBack(DecodedPicture picture) {
    boolean backward =
        maxStepBackTicks == 0
            && picture.stamp != DecodedPicture.NO_STAMP
            && !waiting.isEmpty()
            && picture.stamp < Math.min(ambiguousFrom, waiting.element().time);
    backwardStamps = backward ? backwardStamps + 1 : 0;
    timesRestarted |= backwardStamps > 2;
  }

  /**
   * Settles the pictures that no later damage can reach. B-frames wait for the later picture that
   * they are predicted from, and that picture waits for its successor.
   */
  private void settleBefore(DecodedPicture newest, @Nullable DecodedPicture last) {
    boolean lastIsNotReordered = last != null && !last.reordered;
    while (waiting.size() > MAX_WAITING
        || (lastIsNotReordered
            && waiting.size() > 1
            && waiting.element().time + maxStepBackTicks <= newest.time)) {
      settled.add(waiting.remove());
    }
  }
}
