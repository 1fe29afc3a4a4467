package org.greenmetadata.player;

import java.util.OptionalInt;
import org.greenmetadata.internal.UserBrightness;

/**
 * Brings the panel back to the user's brightness after the system has refused one of the player's
 * settings, or has overridden it with its own. The pixel gain is 1 meanwhile. Times are in
 * microseconds.
 */
abstract class BrightnessRecovery {
  /** The setting to write next, if there is one. */
  OptionalInt toWrite = OptionalInt.empty();

  /**
   * When to write {@link #toWrite}. If that is empty, when the wait for the system's reaction ends.
   */
  long dueAt;

  /** The setting that the panel is believed to have. */
  int panelSetting;

  /** Returns the setting to write now, if any. */
  final OptionalInt nextWrite(long now) {
    if (!toWrite.isPresent() || now < dueAt) {
      return OptionalInt.empty();
    }
    panelSetting = toWrite.getAsInt();
    toWrite = OptionalInt.empty();
    dueAt = now + ReadBackMonitor.OVERRIDE_MICROS;
    return OptionalInt.of(panelSetting);
  }

  final boolean isOver(long now) {
    return !toWrite.isPresent() && now >= dueAt;
  }

  /** Takes a setting that was read back from the panel. */
  abstract void read(int setting, long now);

  /** Returns why the screen is not dimmed during the recovery. */
  abstract Reason reason();

  /** Returns whether {@link #reason} goes on preventing the dimming after the recovery. */
  abstract boolean reasonLasts();

  /** Returns the user's setting as it stands once the recovery is over. */
  abstract int userSetting();

  /** After a failed write: retries the user's setting until a write succeeds. */
  static final class AfterRefusal extends BrightnessRecovery {
    private static final long RETRY_MICROS = 100_000;

    private final int userSetting;

    AfterRefusal(int userSetting, long now) {
      this.userSetting = userSetting;
      toWrite = OptionalInt.of(userSetting);
      dueAt = now + RETRY_MICROS;
    }

    /** Ignores the reading: until a write succeeds, the panel still has a dimmed setting. */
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
   * After an override: searches for the setting that the desktop turns into the user's. GNOME with
   * automatic brightness takes a written setting as its slider's position and adds an amount that
   * depends on the ambient light, so writing the user's setting itself would not restore it.
   */
  static final class AfterOverride extends BrightnessRecovery {
    private static final int MOST_WRITES = 10;

    private final int goal;
    private final int userSettingIfKeyPresses;
    private final Screen screen;
    private int lastOverride = -1;
    private int writes;

    /**
     * Whether the overrides have proved to come from the desktop, and not from the user's
     * brightness keys.
     */
    private boolean desktopConfirmed;

    /**
     * Starts the search.
     *
     * @param goal the user's setting from before the overrides
     * @param userSettingIfKeyPresses the user's setting if the supposed overrides prove to have
     *     been presses of a brightness key
     * @param written the setting that the player wrote last
     * @param override the setting that the panel had instead
     */
    AfterOverride(
        Screen screen, int goal, int userSettingIfKeyPresses, int written, int override, long now) {
      this.screen = screen;
      this.goal = goal;
      this.userSettingIfKeyPresses = userSettingIfKeyPresses;
      panelSetting = written;
      read(override, now);
    }

    @Override
    void read(int override, long now) {
      if (override == panelSetting) {
        return;
      }
      int written = panelSetting;
      panelSetting = override;
      boolean restored = UserBrightness.isRounded(goal, override, screen.maximumSetting);
      boolean atEndOfRange = override <= screen.lowestSetting || override >= screen.maximumSetting;
      boolean repeated = override == lastOverride && !atEndOfRange;
      // A key press would neither follow the corrective write nor hit the goal so exactly.
      desktopConfirmed |=
          restored
              || (writes > 0
                  && !UserBrightness.isRounded(written, override, screen.maximumSetting));
      toWrite = OptionalInt.empty();
      dueAt = now;
      if (!restored && !repeated && writes < MOST_WRITES && (desktopConfirmed || writes == 0)) {
        // An override at an end of the range hides the size of the error, so the correction grows.
        long correction = (long) (goal - override) << (atEndOfRange ? writes : 0);
        long next = written + correction + (written + correction == override ? 1 : 0);
        toWrite =
            OptionalInt.of(
                (int) Math.max(screen.lowestSetting, Math.min(screen.maximumSetting, next)));
        writes++;
      }
      lastOverride = override;
    }

    @Override
    Reason reason() {
      return Reason.BRIGHTNESS_CONTESTED;
    }

    @Override
    boolean reasonLasts() {
      return desktopConfirmed;
    }

    @Override
    int userSetting() {
      return desktopConfirmed ? panelSetting : userSettingIfKeyPresses;
    }
  }
}
