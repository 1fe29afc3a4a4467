package org.greenmetadata.player;

import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.Map;
import org.greenmetadata.internal.UserBrightness;

/**
 * Compares the brightness settings that are read back with those that were written, and works out
 * who has changed them. Times are in microseconds.
 *
 * <p>A desktop that answers our writes can be told from the user only by its timing: it changes the
 * setting right after each write, and never while we are silent. So nothing is written for a while
 * after any change, and two answers in a row are taken for a desktop's. A user may tap a key in
 * just that rhythm, so changes of a key's size must go on after a longer silence too.
 */
final class ReadBackMonitor {
  /** A desktop's answer comes within this time of our write. */
  static final long ANSWER_MICROS = 200_000;

  /** This soon after the first write, a single answer is likelier a desktop's than a key's. */
  private static final long FIRST_WRITES_MICROS = 400_000;

  /** A user who taps a key every fifth of a second or so does it again within this time. */
  private static final long TAPPING_MICROS = 600_000;

  /** A desktop's rounding by less than this share of the setting needs no other gain. */
  private static final double NEGLIGIBLE_ROUNDING = 0.002;

  /** Who has changed the setting. */
  enum Change {
    /** Nobody, or by too little to matter. */
    NONE,
    /** The desktop has rounded our setting; {@link #asKept} now knows how. */
    ROUNDED,
    /** The desktop's echo of an earlier write has replaced the latest. */
    LATE_ECHO,
    /** The user, or a program on the user's behalf. */
    USER,
    /** Probably a desktop that answers each write with a setting of its own. */
    ANSWER
  }

  private record Write(int setting, long at) {}

  private final int maximum;
  private final ArrayDeque<Write> recentWrites = new ArrayDeque<>();
  private final Map<Integer, Integer> rounded = new HashMap<>();
  private final UserBrightness user;
  private int present;
  private long firstWriteAt = Long.MAX_VALUE;
  private long silentUntil = Long.MIN_VALUE;

  /** How many changes in a row have followed a write, with no write unanswered between them. */
  private int possibleAnswers;

  private int userBeforeAnswers;

  ReadBackMonitor(int maximum) {
    this.maximum = maximum;
    this.user = new UserBrightness(0, maximum);
  }

  /** Starts again from a panel that stands at a setting, while the user wants another. */
  void reset(int userSetting, int presentSetting) {
    user.set(userSetting);
    present = presentSetting;
    recentWrites.clear();
    possibleAnswers = 0;
  }

  int userSetting() {
    return user.get();
  }

  /** Returns the user's setting from before the changes that were taken for answers. */
  int userSettingBeforeAnswers() {
    return userBeforeAnswers;
  }

  /** Returns the setting that was last written or read. */
  int present() {
    return present;
  }

  /** Returns the setting that the panel ends up with after one has been written. */
  int asKept(int setting) {
    return rounded.getOrDefault(setting, setting);
  }

  /** Returns the time before which nothing should be written. */
  long silentUntil() {
    return silentUntil;
  }

  void wrote(int setting, long now) {
    forgetUnansweredWrites(now);
    firstWriteAt = Math.min(firstWriteAt, now);
    recentWrites.add(new Write(setting, now));
    present = setting;
  }

  Change read(int setting, long now) {
    if (setting == present) {
      // After a stall of ours, a write must not count as unanswered before we have looked.
      forgetUnansweredWrites(now);
      return Change.NONE;
    }
    int before = present;
    present = setting;
    if (!recentWrites.isEmpty() && isEchoOf(recentWrites.getLast(), setting)) {
      int written = recentWrites.getLast().setting();
      if (Math.abs(setting - written) < NEGLIGIBLE_ROUNDING * written) {
        return Change.NONE;
      }
      rounded.put(written, setting);
      return Change.ROUNDED;
    }
    // In a ramp, a key's step of a twentieth can land on an earlier write by chance.
    if (Math.abs(setting - before) < maximum / 25
        && recentWrites.stream().anyMatch(write -> isEchoOf(write, setting))) {
      return Change.LATE_ECHO;
    }
    if (possibleAnswers == 0) {
      userBeforeAnswers = user.get();
    }
    possibleAnswers = recentWrites.isEmpty() ? 0 : possibleAnswers + 1;
    int needed = user.mayBeAKey(before, setting) ? 3 : 2;
    if (now - firstWriteAt < FIRST_WRITES_MICROS && !user.isUsualKey(before, setting)) {
      needed = 1;
    }
    boolean answer = possibleAnswers >= needed;
    recentWrites.clear();
    user.changed(before, setting);
    silentUntil = now + (possibleAnswers == 2 && !answer ? TAPPING_MICROS : ANSWER_MICROS);
    return answer ? Change.ANSWER : Change.USER;
  }

  private boolean isEchoOf(Write write, int setting) {
    return setting > 0 && UserBrightness.isRounded(write.setting(), setting, maximum);
  }

  private void forgetUnansweredWrites(long now) {
    while (!recentWrites.isEmpty() && now - recentWrites.element().at() > ANSWER_MICROS) {
      recentWrites.remove();
      possibleAnswers = 0;
    }
  }
}
