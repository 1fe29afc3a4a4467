package org.greenmetadata.player;

import java.util.OptionalInt;
import org.greenmetadata.internal.UserBrightness;

/**
 * Brings the panel back to the user's brightness after the system has refused a setting, or has
 * answered one with its own. The gain is 1 meanwhile. Times are in microseconds.
 */
abstract class Recovery {
  /** The setting to write next, if there is one. */
  OptionalInt toWrite = OptionalInt.empty();

  /** When to write it, or else when the wait for the system's reaction ends. */
  long dueAt;

  /** The setting that the panel is believed to have. */
  int present;

  /** Returns the setting to write now, if any. */
  final OptionalInt nextWrite(long now) {
    if (!toWrite.isPresent() || now < dueAt) {
      return OptionalInt.empty();
    }
    present = toWrite.getAsInt();
    toWrite = OptionalInt.empty();
    dueAt = now + ReadBackMonitor.ANSWER_MICROS;
    return OptionalInt.of(present);
  }

  final boolean isOver(long now) {
    return !toWrite.isPresent() && now >= dueAt;
  }

  abstract void read(int setting, long now);

  abstract Reason reason();

  /** Returns whether the reason still holds once the recovery is over. */
  abstract boolean reasonLasts();

  /** Returns the user's setting as it stands once the recovery is over. */
  abstract int userSetting();

  /** Writes the user's setting again and again, until the system takes it. */
  static final class AfterRefusal extends Recovery {
    private static final long RETRY_MICROS = 100_000;

    private final int userSetting;

    AfterRefusal(int userSetting, long now) {
      this.userSetting = userSetting;
      toWrite = OptionalInt.of(userSetting);
      dueAt = now + RETRY_MICROS;
    }

    /** Until a write succeeds, the panel still has one of our dimmed settings. */
    @Override
    void read(int setting, long now) {}

    @Override
    Reason reason() {
      return Reason.BRIGHTNESS_REFUSED;
    }

    @Override
    boolean reasonLasts() {
      return false;
    }

    @Override
    int userSetting() {
      return userSetting;
    }
  }

  /**
   * Searches for the setting that the desktop answers with the user's. GNOME with automatic
   * brightness takes a written setting for its slider and adds its sensor's part, so writing the
   * user's setting itself would not bring it back.
   */
  static final class AfterAnswer extends Recovery {
    private static final int MOST_WRITES = 10;

    private final int goal;
    private final int userIfKey;
    private final Screen screen;
    private int lastAnswer = -1;
    private int writes;
    private boolean confirmed;

    /**
     * @param goal the user's setting from before the desktop's answers
     * @param userIfKey the user's setting if the answers prove to have been key presses
     */
    AfterAnswer(Screen screen, int goal, int userIfKey, int written, int answer, long now) {
      this.screen = screen;
      this.goal = goal;
      this.userIfKey = userIfKey;
      present = written;
      read(answer, now);
    }

    @Override
    void read(int answer, long now) {
      if (answer == present) {
        return;
      }
      int written = present;
      present = answer;
      boolean restored = UserBrightness.isRounded(goal, answer, screen.maximumSetting);
      boolean atAnEnd = answer <= screen.lowestSetting || answer >= screen.maximumSetting;
      boolean insists = answer == lastAnswer && !atAnEnd;
      // No key would answer the write that was meant to undo it, nor hit the goal so exactly.
      confirmed |=
          restored
              || (writes > 0 && !UserBrightness.isRounded(written, answer, screen.maximumSetting));
      toWrite = OptionalInt.empty();
      dueAt = now;
      if (!restored && !insists && writes < MOST_WRITES && (confirmed || writes == 0)) {
        // An answer at an end of the range hides how far off it is, so the strides grow.
        long stride = (long) (goal - answer) << (atAnEnd ? writes : 0);
        long next = written + stride + (written + stride == answer ? 1 : 0);
        toWrite =
            OptionalInt.of(
                (int) Math.max(screen.lowestSetting, Math.min(screen.maximumSetting, next)));
        writes++;
      }
      lastAnswer = answer;
    }

    @Override
    Reason reason() {
      return Reason.BRIGHTNESS_CONTESTED;
    }

    @Override
    boolean reasonLasts() {
      return confirmed;
    }

    @Override
    int userSetting() {
      return confirmed ? present : userIfKey;
    }
  }
}
