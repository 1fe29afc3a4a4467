package org.greenmetadata.internal;

import org.jspecify.annotations.Nullable;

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

  /**
   * Somebody else's last move down from a dimmed setting. A desktop does that when it idles, and
   * later puts the dimmed setting back as if it had been the user's.
   */
  private record Lowering(int from, int to, int userBefore) {}

  private @Nullable Lowering lowering;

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

  /** Takes a setting that the panel was given while it was not dimmed. */
  public void set(int setting) {
    if (setting != get() && !endsALowering(get(), setting)) {
      wanted.set(setting);
      lowering = null;
    }
  }

  /** Takes the news that somebody else has changed the panel from one setting to another. */
  public void changed(int from, int to) {
    if (endsALowering(from, to)) {
      return;
    }
    if (lowering != null && from == lowering.to() && to < from) {
      // The desktop fades down in several steps.
      lowering = new Lowering(lowering.from(), to, lowering.userBefore());
    } else {
      lowering = to < from && from < get() ? new Lowering(from, to, get()) : null;
    }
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

  /**
   * Returns whether a key may have made a change, counting from the panel's or the user's setting.
   */
  public boolean mayBeAKey(int from, int to) {
    return to != get() && Math.min(Math.abs(to - from), Math.abs(to - get())) <= largestKeyStep;
  }

  /**
   * Returns whether a change is exactly the step of GNOME's and KDE's keys, from either setting.
   */
  public boolean isUsualKey(int from, int to) {
    return to != get() && (isUsualKeyStep(to - from) || isUsualKeyStep(to - get()));
  }

  /** Brings the user's earlier setting back if a change undoes the last lowering. */
  private boolean endsALowering(int from, int to) {
    // GNOME's power daemon remembers the setting in whole per cents.
    if (lowering == null
        || to <= lowering.to()
        || Math.abs(to - lowering.from()) > maximum / 100
        || isUsualKey(from, to)) {
      return false;
    }
    wanted.set(lowering.userBefore());
    lowering = null;
    return true;
  }

  /** The keys of GNOME and KDE step by a twentieth, which shows where a key has counted from. */
  private boolean isUsualKeyStep(int change) {
    return isRounded(maximum / 20, Math.abs(change), maximum);
  }
}
