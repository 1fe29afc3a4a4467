package org.greenmetadata.player;

import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * A {@link DimmingController}'s output for one moment: the brightness setting to write, the gain
 * for the pixels, and when to ask again. Immutable.
 */
public final class Decision {
  private final OptionalInt newSetting;
  private final Adjustment adjustment;
  private final @Nullable Reason reason;
  private final boolean undimmed;
  private final long nextMicros;

  Decision(
      OptionalInt newSetting,
      Adjustment adjustment,
      @Nullable Reason reason,
      boolean undimmed,
      long nextMicros) {
    this.newSetting = newSetting;
    this.adjustment = adjustment;
    this.reason = reason;
    this.undimmed = undimmed;
    this.nextMicros = nextMicros;
  }

  /** {@return the brightness setting to write now, or empty if the backlight stays as it is} */
  public OptionalInt newSetting() {
    return newSetting;
  }

  /**
   * {@return the gain and the offset that the pixels get from now on} The adjustment's backlight is
   * the brightness setting that goes with this gain, as a share of the user's setting.
   */
  public Adjustment adjustment() {
    return adjustment;
  }

  /**
   * {@return why the screen is not dimmed, or is on its way back to the user's brightness} It is
   * empty while dimming is allowed, even in a scene that is too bright to dim.
   */
  public Optional<Reason> reason() {
    return Optional.ofNullable(reason);
  }

  /**
   * {@return whether, once this decision is applied, the screen has the user's brightness and
   * unchanged pixels, and no change is under way} The player may then release its control of the
   * backlight.
   */
  public boolean isUndimmed() {
    return undimmed;
  }

  /**
   * {@return the time, in microseconds of the player's steady clock, at which to decide again if no
   * event comes first} It is empty if only an event can change anything.
   */
  public OptionalLong nextDecisionMicros() {
    return nextMicros == Long.MAX_VALUE ? OptionalLong.empty() : OptionalLong.of(nextMicros);
  }

  @Override
  public String toString() {
    return "Decision[" + newSetting + ", " + adjustment + ", reason " + reason + "]";
  }
}
