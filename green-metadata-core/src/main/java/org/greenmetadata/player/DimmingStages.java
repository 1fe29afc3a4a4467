package org.greenmetadata.player;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import org.greenmetadata.display.BrightnessResponse;
import org.jspecify.annotations.Nullable;

/**
 * The steps by which one screen can be dimmed. A <em>stage</em> is a brightness setting together
 * with the pixel gain that makes up for it, so that the picture keeps the luminance of the user's
 * own setting. Stage 0 is the user's setting with a gain of 1, and each further stage is a little
 * dimmer. The list ends where the next stage would be a visible change, or is beyond the screen's
 * range. Immutable.
 */
final class DimmingStages {
  /** The largest relative error of the luminance: just inside the 3 % that players promise. */
  private static final double LIGHT_TOLERANCE = 0.029;

  /** The part of that tolerance which rounding the gain to the player's steps may use up. */
  private static final double ROUNDING_TOLERANCE = 0.015;

  /**
   * If the settings and the gain are fine enough, this many stages make up the largest invisible
   * step. It is just over 4, so that four stages fit in despite rounding errors.
   */
  private static final double STAGES_PER_STEP = 4.01;

  /**
   * If the dimmest stage keeps more than this share of the light, the screen is not dimmed at all:
   * the saving would not be worth taking over the brightness.
   */
  private static final double MAX_LIGHT_WORTH_DIMMING = 0.9;

  /**
   * {@code light} is the backlight's output relative to the user's setting, with one value for each
   * response curve that the panel may have, the likeliest first.
   */
  private record Stage(int setting, double gain, List<Double> light) {}

  private final Screen screen;
  private final int userSetting;
  private final double largestGainRatio;
  private final IntUnaryOperator afterRounding;
  private final List<Stage> stages = new ArrayList<>();
  private final @Nullable Reason whyStagesEnd;
  private final int[] brighter;
  private final int[] dimmer;
  private final int[] byClipLevel = new int[256];

  /**
   * Computes the stages below a user's setting.
   *
   * @param variation the largest change of the clip level in one step, in units of 1/2048
   * @param afterRounding maps a written setting to the one that the panel keeps after the desktop's
   *     rounding
   */
  DimmingStages(Screen screen, int userSetting, int variation, IntUnaryOperator afterRounding) {
    this.screen = screen;
    this.userSetting = userSetting;
    this.afterRounding = afterRounding;
    largestGainRatio =
        Math.min(1 + variation / 2048.0, Math.pow(1 + LIGHT_TOLERANCE, 1 / screen.profile.gamma()));
    stages.add(new Stage(userSetting, 1, lightAt(userSetting)));
    whyStagesEnd = addStages();
    if (whyStagesEnd != null
        && stages.get(stages.size() - 1).light().get(0) > MAX_LIGHT_WORTH_DIMMING) {
      stages.subList(1, stages.size()).clear();
    }
    brighter = new int[stages.size()];
    dimmer = new int[stages.size()];
    for (int stage = 0; stage < stages.size(); stage++) {
      brighter[stage] = farthestStep(stage, -1);
      dimmer[stage] = farthestStep(stage, 1);
    }
    // If the user has raised the player's contrast, less room is left below white for our gain.
    double room = 255 / Math.max(1, screen.baseGain);
    for (int clipLevel = 0; clipLevel < 256; clipLevel++) {
      byClipLevel[clipLevel] = dimmestWithin(room / clipLevel, 0);
    }
  }

  /** Returns why the screen cannot be dimmed at all, or null if it can. */
  @Nullable Reason obstacle() {
    return stages.size() > 1 ? null : whyStagesEnd == null ? Reason.CANNOT_BRIGHTEN : whyStagesEnd;
  }

  int setting(int stage) {
    return stages.get(stage).setting();
  }

  double gain(int stage) {
    return stages.get(stage).gain();
  }

  /** Returns the brightest stage that one step reaches. */
  int brighter(int stage) {
    return brighter[stage];
  }

  /** Returns the dimmest stage that one step reaches. */
  int dimmer(int stage) {
    return dimmer[stage];
  }

  /** Returns the dimmest stage that clips no value up to a clip level. */
  int forClipLevel(int clipLevel) {
    return byClipLevel[clipLevel];
  }

  /** Returns the dimmest stage with at most this gain and at least this setting, or else 0. */
  int dimmestWithin(double gain, int setting) {
    int stage = 0;
    while (stage + 1 < stages.size()
        && gain(stage + 1) <= gain + 1e-9
        && setting(stage + 1) >= setting) {
      stage++;
    }
    return stage;
  }

  /**
   * Adds ever dimmer stages, and returns why no more could follow. Returns null if the limit was
   * the player's range of gain or the profile's minimum backlight.
   */
  private @Nullable Reason addStages() {
    BrightnessResponse response = screen.response();
    if (userSetting <= screen.lowestSetting) {
      return Reason.BRIGHTNESS_TOO_LOW;
    }
    if (shareOf(userSetting) > response.highestSetting() + 1e-9) {
      return Reason.UNKNOWN_RESPONSE;
    }
    while (screen.baseGain > 0) {
      Stage last = stages.get(stages.size() - 1);
      Stage next = stageAfter(last);
      if (next.setting() < screen.lowestSetting) {
        return Reason.BRIGHTNESS_TOO_LOW;
      }
      if (shareOf(next.setting()) < response.lowestSetting()) {
        return Reason.UNKNOWN_RESPONSE;
      }
      if (isVisibleJump(last, next) || Math.abs(error(next, next, 0)) > ROUNDING_TOLERANCE) {
        return Reason.COARSE_STEPS;
      }
      if (!isWithinTolerance(next, next)) {
        return Reason.UNKNOWN_RESPONSE;
      }
      // While the system ramps the backlight, one stage's gain is seen with its neighbour's
      // setting.
      if (!screen.canJump() && !(isWithinTolerance(last, next) && isWithinTolerance(next, last))) {
        return Reason.COARSE_STEPS;
      }
      if (next.gain() * screen.baseGain > screen.maximumGain + 1e-9
          || next.setting() < screen.profile.minimumBacklight() * userSetting) {
        break;
      }
      stages.add(next);
    }
    return null;
  }

  private Stage stageAfter(Stage last) {
    boolean gainHasSteps = screen.gainStep > 0;
    double gain =
        gainHasSteps
            ? last.gain() + screen.gainStep / screen.baseGain
            : last.gain() * Math.pow(largestGainRatio, 1 / STAGES_PER_STEP);
    BrightnessResponse response = screen.response();
    double light = response.lightAt(shareOf(userSetting)) * Math.pow(gain, -screen.profile.gamma());
    double exact = screen.maximumSetting * response.settingFor(light);
    Stage nearest = stageAt((int) Math.min(last.setting() - 1, Math.round(exact)), last);
    return gainHasSteps && !isVisibleJump(last, nearest)
        ? nearest
        : stageAt((int) Math.min(last.setting() - 1, Math.ceil(exact)), last);
  }

  /**
   * Returns the stage for a setting, with the nearest gain that the player can apply. The gain is
   * not below the last stage's.
   */
  private Stage stageAt(int setting, Stage last) {
    List<Double> light = lightAt(afterRounding.applyAsInt(setting));
    double gain = Math.max(last.gain(), Math.pow(light.get(0), -1 / screen.profile.gamma()));
    if (screen.gainStep > 0) {
      double step = screen.gainStep / screen.baseGain;
      double steps =
          Math.min(Math.rint((gain - 1) / step), (last.gain() * largestGainRatio - 1) / step);
      gain = 1 + step * Math.floor(steps + 1e-9);
    }
    return new Stage(setting, gain, light);
  }

  private boolean isVisibleJump(Stage from, Stage to) {
    return from.light().get(0) > to.light().get(0) * (1 + LIGHT_TOLERANCE)
        || to.gain() > from.gain() * largestGainRatio + 1e-9;
  }

  /**
   * Returns the farthest stage that one step may reach. A step may skip stages if the luminance
   * stays within the tolerance even while only the new setting, or only the new gain, has reached
   * the screen.
   */
  private int farthestStep(int from, int direction) {
    int to = Math.max(0, Math.min(stages.size() - 1, from + direction));
    for (int next = to + direction; next >= 0 && next < stages.size(); next += direction) {
      Stage bright = stages.get(Math.min(from, next));
      Stage dim = stages.get(Math.max(from, next));
      if (isVisibleJump(bright, dim)
          || !isWithinTolerance(bright, dim)
          || !isWithinTolerance(dim, bright)) {
        break;
      }
      to = next;
    }
    return to;
  }

  private boolean isWithinTolerance(Stage backlight, Stage pixels) {
    for (int response = 0; response < screen.responses.size(); response++) {
      if (!(Math.abs(error(backlight, pixels, response)) <= LIGHT_TOLERANCE)) {
        return false;
      }
    }
    return true;
  }

  /** Returns the relative error of the luminance with one stage's setting and another's gain. */
  private double error(Stage backlight, Stage pixels, int response) {
    return backlight.light().get(response) * Math.pow(pixels.gain(), screen.profile.gamma()) - 1;
  }

  private List<Double> lightAt(int setting) {
    return screen.responses.stream()
        .map(each -> each.lightAt(shareOf(setting)) / each.lightAt(shareOf(userSetting)))
        .collect(Collectors.toList());
  }

  private double shareOf(int setting) {
    return (double) setting / screen.maximumSetting;
  }
}
