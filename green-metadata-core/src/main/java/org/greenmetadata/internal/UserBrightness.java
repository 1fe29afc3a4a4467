package org.greenmetadata.internal;

/**
 * The brightness setting that the user wants, in the panel's units, while the panel itself is set
 * lower. It follows the changes that brightness keys and other programs make to the dimmed setting.
 */
public final class UserBrightness {
  /** Desktops step the brightness by up to a tenth of its range. */
  private static final double LARGEST_KEY_STEP = 0.11;

  private final int maximum;
  private final double largestKeyStep;
  private final UserValue wanted;
  private int beforeOff;

  public UserBrightness(int setting, int maximum) {
    this.maximum = maximum;
    this.largestKeyStep = Math.max(1, LARGEST_KEY_STEP * maximum);
    this.wanted = new UserValue(setting, largestKeyStep);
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
    return (int) wanted.get();
  }

  /** Takes the news that somebody else has changed the panel from one setting to another. */
  public void changed(int from, int to) {
    if (to == 0) {
      // From a dimmed value one key can switch the panel off, and the next has to undo that.
      beforeOff = get();
      wanted.set(0);
    } else if (from == 0 && to <= largestKeyStep) {
      wanted.set(Math.max(to, beforeOff));
    } else {
      if (isUsualKeyStep(to - from) && !isUsualKeyStep(to - get())) {
        wanted.set(get() + to - from);
      } else {
        wanted.changed(from, to);
      }
      wanted.set(Math.max(1, Math.min(maximum, wanted.get())));
    }
  }

  /** The keys of GNOME and KDE step by a twentieth, which shows where a key has counted from. */
  private boolean isUsualKeyStep(int change) {
    return isRounded(maximum / 20, Math.abs(change), maximum);
  }
}
