package org.greenmetadata.player;

import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.Map;
import org.greenmetadata.internal.UserBrightness;

/**
 * Compares the brightness settings that are read back from the panel with those that the player
 * wrote, and works out who changed them: the user or the desktop. Times are in microseconds.
 *
 * <p>Some desktops <em>override</em> each of the player's writes with a setting of their own. Only
 * timing distinguishes that from the user: an override comes right after a write, and never without
 * one. So the player holds its writes back for a while after any change that it did not make, and
 * two changes in a row that each follow a write count as overrides. A user may tap a brightness key
 * in just that rhythm, so changes of a key's size must happen a third time, after a longer wait.
 */
final class ReadBackMonitor {
  /** A desktop's override comes within this time of the player's write. */
  static final long OVERRIDE_MICROS = 200_000;

  /**
   * This soon after the player's first write, even a single change is likelier an override than a
   * key press.
   */
  private static final long FIRST_WRITES_MICROS = 400_000;

  /** A user who is tapping a brightness key presses it again within this time. */
  private static final long TAPPING_MICROS = 600_000;

  /** If a desktop rounds a setting by less than this share, the pixel gain is not corrected. */
  private static final double NEGLIGIBLE_ROUNDING = 0.002;

  /** The cause of a difference between the written setting and the one read back. */
  enum Change {
    /** There is no difference, or too little to matter. */
    NONE,
    /**
     * The desktop has rounded the written setting; {@link #afterRounding} now returns the result.
     */
    ROUNDED,
    /** The desktop has repeated an earlier write, and so replaced the latest. */
    LATE_ECHO,
    /** The user, or a program on the user's behalf, has changed the setting. */
    USER,
    /** Probably a desktop that overrides each write with a setting of its own. */
    OVERRIDE
  }

  private record Write(int setting, long at) {}

  private final int maximum;
  private final ArrayDeque<Write> recentWrites = new ArrayDeque<>();
  private final Map<Integer, Integer> rounded = new HashMap<>();
  private final UserBrightness user;
  private int panelSetting;
  private long firstWriteAt = Long.MAX_VALUE;
  private long holdWritesUntil = Long.MIN_VALUE;

  /** How many writes in a row were followed by a change that the player did not make. */
  private int possibleOverrides;

  private int userBeforeOverrides;

  ReadBackMonitor(int maximum) {
    this.maximum = maximum;
    this.user = new UserBrightness(0, maximum);
  }

  /** Forgets the recent writes, and starts again from the user's setting and the panel's. */
  void reset(int userSetting, int presentSetting) {
    user.set(userSetting);
    panelSetting = presentSetting;
    recentWrites.clear();
    possibleOverrides = 0;
  }

  int userSetting() {
    return user.get();
  }

  /** Returns the user's setting from before the changes that were taken for overrides. */
  int userSettingBeforeOverrides() {
    return userBeforeOverrides;
  }

  /** Returns the setting that was last written or read. */
  int panelSetting() {
    return panelSetting;
  }

  /** Returns the setting that the panel keeps after the desktop has rounded a written one. */
  int afterRounding(int setting) {
    return rounded.getOrDefault(setting, setting);
  }

  /** Returns the time until which the player should hold its writes back. */
  long holdWritesUntil() {
    return holdWritesUntil;
  }

  void wrote(int setting, long now) {
    expireOldWrites(now);
    firstWriteAt = Math.min(firstWriteAt, now);
    recentWrites.add(new Write(setting, now));
    panelSetting = setting;
  }

  /** Takes a setting that was read from the panel, and classifies any change. */
  Change read(int setting, long now) {
    if (setting == panelSetting) {
      // Writes expire only after a read has shown no change, in case the player itself stalled.
      expireOldWrites(now);
      return Change.NONE;
    }
    int before = panelSetting;
    panelSetting = setting;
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
    if (possibleOverrides == 0) {
      userBeforeOverrides = user.get();
    }
    possibleOverrides = recentWrites.isEmpty() ? 0 : possibleOverrides + 1;
    int needed = user.mayBeAKey(before, setting) ? 3 : 2;
    if (now - firstWriteAt < FIRST_WRITES_MICROS && !user.isUsualKey(before, setting)) {
      needed = 1;
    }
    boolean override = possibleOverrides >= needed;
    recentWrites.clear();
    user.changed(before, setting);
    holdWritesUntil =
        now + (possibleOverrides == 2 && !override ? TAPPING_MICROS : OVERRIDE_MICROS);
    return override ? Change.OVERRIDE : Change.USER;
  }

  private boolean isEchoOf(Write write, int setting) {
    return setting > 0 && UserBrightness.isRounded(write.setting(), setting, maximum);
  }

  private void expireOldWrites(long now) {
    while (!recentWrites.isEmpty() && now - recentWrites.element().at() > OVERRIDE_MICROS) {
      recentWrites.remove();
      possibleOverrides = 0;
    }
  }
}
