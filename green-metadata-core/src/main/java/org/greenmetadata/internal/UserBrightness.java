package org.greenmetadata.internal;

import org.jspecify.annotations.Nullable;

/**
 * Tracks the brightness setting that the user wants, in the panel's units, while the player has
 * dimmed the panel below it. Brightness keys and other programs change the dimmed setting, so this
 * class infers what each such change means for the user's own setting.
 */
public final class UserBrightness {
  /** Desktops step the brightness by up to a tenth of its range. */
  private static final double LARGEST_KEY_STEP = 0.11;

  private final int maximum;
  private final double largestKeyStep;
  private final UserValue userSetting;

  /** The user's setting before the panel was last switched off. */
  private int beforeOff;

  /**
   * The last time that another program lowered the panel from a dimmed setting. A desktop does so
   * when it idles, and later restores the dimmed setting as if the user had chosen it.
   */
  private record Lowering(int from, int to, int userBefore) {}

  private @Nullable Lowering lowering;

  public UserBrightness(int setting, int maximum) {
    this.maximum = maximum;
    this.largestKeyStep = Math.max(1, LARGEST_KEY_STEP * maximum);
    this.userSetting = new UserValue(setting, largestKeyStep);
  }

  /**
   * Returns whether a setting that was read back may be the written one as a desktop has rounded
   * it. GNOME turns it into a share of the range and back, which can lose a unit, and it ignores
   * changes of under a thousandth.
   */
  public static boolean isRounded(int written, int read, int maximum) {
    return Math.abs(read - written) <= 1 + maximum / 1000;
  }

  public int get() {
    return (int) userSetting.get();
  }

  /** Records the panel's setting while it is not dimmed, which is then the user's own. */
  public void set(int setting) {
    if (setting != get() && !undoIdleLowering(get(), setting)) {
      userSetting.set(setting);
      lowering = null;
    }
  }

  /** Records that a key or another program has changed the panel from one setting to another. */
  public void changed(int from, int to) {
    if (undoIdleLowering(from, to)) {
      return;
    }
    if (lowering != null && from == lowering.to() && to < from) {
      // The desktop fades down in several steps.
      lowering = new Lowering(lowering.from(), to, lowering.userBefore());
    } else {
      lowering = to < from && from < get() ? new Lowering(from, to, get()) : null;
    }
    if (to == 0) {
      // From a dimmed setting, one key press can switch the panel off. The next press up then
      // restores the user's setting.
      beforeOff = get();
      userSetting.set(0);
    } else if (from == 0 && to <= largestKeyStep) {
      userSetting.set(Math.max(to, beforeOff));
    } else {
      if (isUsualKeyStep(to - from) && !isUsualKeyStep(to - get())) {
        // A key has stepped from the dimmed setting, so the user's setting takes the same step.
        userSetting.set(get() + to - from);
      } else {
        userSetting.changed(from, to);
      }
      userSetting.set(Math.max(1, Math.min(maximum, userSetting.get())));
    }
  }

  /**
   * Returns whether a change is small enough for a brightness key, counted from either the panel's
   * or the user's setting.
   */
  public boolean mayBeAKey(int from, int to) {
    return to != get() && Math.min(Math.abs(to - from), Math.abs(to - get())) <= largestKeyStep;
  }

  /**
   * Returns whether a change is exactly one step of GNOME's and KDE's brightness keys, counted from
   * either the panel's or the user's setting.
   */
  public boolean isUsualKey(int from, int to) {
    return to != get() && (isUsualKeyStep(to - from) || isUsualKeyStep(to - get()));
  }

  /**
   * If a change undoes the desktop's idle lowering, restores the user's earlier setting and returns
   * true.
   */
  private boolean undoIdleLowering(int from, int to) {
    // GNOME's power daemon remembers the setting in whole per cents.
    if (lowering == null
        || to <= lowering.to()
        || Math.abs(to - lowering.from()) > maximum / 100
        || isUsualKey(from, to)) {
      return false;
    }
    userSetting.set(lowering.userBefore());
    lowering = null;
    return true;
  }

  /** Returns whether a change is a twentieth of the range, as GNOME's and KDE's keys make it. */
  private boolean isUsualKeyStep(int change) {
    return isRounded(maximum / 20, Math.abs(change), maximum);
  }
}
