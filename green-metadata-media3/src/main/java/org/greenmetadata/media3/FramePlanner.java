package org.greenmetadata.media3;

import androidx.media3.common.C;
import androidx.media3.common.ColorInfo;
import androidx.media3.common.Format;
import androidx.media3.common.MimeTypes;
import java.util.List;
import java.util.OptionalInt;
import org.greenmetadata.DisplayLimits;
import org.greenmetadata.Timeline;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.internal.Ticks;
import org.greenmetadata.player.Adjustment;
import org.greenmetadata.player.Policy;
import org.greenmetadata.player.PowerOptimizer;
import org.jspecify.annotations.Nullable;

/**
 * Finds each frame's adjustment, on the playback thread. Its optimizer sees only a stretch of the
 * metadata, which is quick to prepare and can grow as sections arrive.
 */
final class FramePlanner {
  /** Longer than the slowest ramp of a slow display. */
  private static final long STRETCH_MICROS = 40_000_000;

  private static final long RENEW_MICROS = 2_000_000;

  private final DisplayProfile display;
  private final Policy policy;
  private @Nullable PowerOptimizer optimizer;
  private @Nullable TaggingPeriod period;
  private int seeks;
  private long renewAt;
  private float speed;
  private boolean wasWanted;

  /** Whether the last frame of this period was shown without an optimizer. */
  private boolean undimmed;

  FramePlanner(DisplayProfile display, Policy policy) {
    this.display = display;
    this.policy = policy;
  }

  /**
   * What the main thread knows.
   *
   * @param allowed false ends dimming at once
   * @param wanted false ends it with a ramp
   */
  record Conditions(boolean allowed, boolean wanted, double battery, float speed) {}

  Adjustment next(long micros, Format format, Conditions now) {
    PeriodTag tag = format.customData instanceof PeriodTag own ? own : null;
    if (tag == null || !tag.period().equals(period) || tag.period().seeks != seeks) {
      // Another picture altogether follows, so a jump is not seen as flicker.
      period = tag == null ? null : tag.period();
      seeks = tag == null ? 0 : tag.period().seeks;
      optimizer = null;
      undimmed = false;
    }
    if (tag == null || !now.allowed() || !canBeBrightened(format)) {
      optimizer = null;
    } else if (optimizer == null
        || micros >= renewAt
        || now.speed() != speed
        || now.wanted() != wasWanted) {
      renew(tag.stretches(format), micros, now);
    }
    PowerOptimizer current = optimizer;
    undimmed = current == null;
    if (current == null || tag == null) {
      return Adjustment.NONE;
    }
    current.setBattery(now.battery());
    BudgetSelection budgeted = tag.period().budgeted;
    OptionalInt level = budgeted == null ? OptionalInt.empty() : budgeted.levelAt(micros);
    if (level.isPresent()) {
      current.setLevel(level.getAsInt());
    } else {
      current.followBattery();
    }
    return current.update(micros).copy();
  }

  /** Protected pixels pass no filter, and the model does not hold for HDR. */
  private static boolean canBeBrightened(Format format) {
    return format.drmInitData == null
        && format.cryptoType == C.CRYPTO_TYPE_NONE
        && !ColorInfo.isTransferHdr(format.colorInfo)
        && !MimeTypes.VIDEO_DOLBY_VISION.equals(format.sampleMimeType);
  }

  private void renew(@Nullable Stretches stretches, long micros, Conditions now) {
    Timeline stretch =
        stretches == null
            ? null
            : stretches.from(micros, (long) (STRETCH_MICROS * Math.max(1, now.speed())));
    PowerOptimizer earlier = optimizer;
    speed = now.speed();
    wasWanted = now.wanted();
    if (stretch == null) {
      optimizer = null;
      return;
    }
    renewAt = Math.min(micros + RENEW_MICROS, stretch.endTime() - Ticks.ROUNDING_MICROS);
    if (!now.wanted()) {
      stretch =
          Timeline.of(
              stretch.format(),
              List.of(stretch.samples().get(0).undimmedAt(stretch.startTime())),
              stretch.endTime());
    }
    // The interval is in real time, of which a faster film has less.
    DisplayLimits limits =
        new DisplayLimits(
            (int)
                Math.min(0xFFFF, Math.ceil(display.limits().intervalMillis() * Math.max(1, speed))),
            display.limits().variation());
    PowerOptimizer next =
        PowerOptimizer.builder()
            .display(display.toBuilder().limits(limits).build())
            .policy(policy)
            .build(stretch);
    if (earlier != null) {
      next.continueFrom(earlier);
    } else if (undimmed) {
      next.startFromFullBacklight();
    }
    optimizer = next;
  }
}
