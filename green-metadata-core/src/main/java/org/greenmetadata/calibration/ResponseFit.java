package org.greenmetadata.calibration;

import java.util.ArrayDeque;
import java.util.List;
import org.greenmetadata.display.BrightnessResponse;

/**
 * Fits a panel's curve of light by brightness setting to <em>matches</em>: estimates of the light
 * that a user made by eye, by matching a grey on the dimmed panel to one at full brightness.
 * Backlight drivers usually give {@code floor + (1 - floor) * setting^exponent}, so that curve is
 * fitted first, which averages out the eye's errors. The curve is then pulled towards each match,
 * but only as far as the matches scatter more than the eye's errors explain.
 */
final class ResponseFit {
  /**
   * The light that the user has matched at one setting.
   *
   * @param setting a share of the maximum setting
   * @param light a share of the light at the maximum
   * @param exact false if the grey had reached white, so that the true light may be lower
   */
  record Match(double setting, double light, boolean exact) {}

  /**
   * An eye errs by about 2 %, so a standard deviation from the curve of up to this is put down to
   * the eye.
   */
  private static final double EYE_SPREAD = 0.03;

  private static final Match FULL = new Match(1, 1, true);

  private static final int GRID_STEPS = 16;

  private record Curve(double floor, double exponent) {
    double logLight(double setting) {
      return Math.log(floor + (1 - floor) * Math.pow(setting, exponent));
    }

    double squaredResiduals(List<Match> matches) {
      double sum = 0;
      for (Match match : matches) {
        sum += Math.pow(Math.log(match.light()) - logLight(match.setting()), 2);
      }
      return sum;
    }
  }

  private ResponseFit() {}

  /** Returns the best curve of a floor and an exponent; a straight line if there are no matches. */
  static BrightnessResponse curve(List<Match> matches) {
    Curve best = bestCurve(matches);
    return BrightnessResponse.curve(best.floor(), best.exponent());
  }

  /**
   * Returns the response table for at least three matches, given with falling settings.
   *
   * @throws IllegalStateException if the matches contradict each other, or show hardly any change
   */
  static BrightnessResponse table(List<Match> matches) {
    Curve curve = bestCurve(matches);
    double variance = curve.squaredResiduals(matches) / (matches.size() - 2);
    double shareDueToPanel = Math.max(0, 1 - Math.pow(EYE_SPREAD, 2) / variance);
    ArrayDeque<Match> table = new ArrayDeque<>(List.of(FULL));
    Match above = FULL;
    for (Match match : matches) {
      if (match.light() > above.light() * (1 + 3 * EYE_SPREAD)) {
        throw new IllegalStateException(
            "the matches contradict each other: a lower setting would give more light");
      }
      double light =
          Math.exp(curve.logLight(match.setting()) + shareDueToPanel * residual(curve, match));
      // Where the response is nearly flat, the eye's error can outweigh its fall.
      if (light < 0.995 * table.element().light()) {
        table.push(new Match(match.setting(), light, true));
      }
      above = match;
    }
    if (table.element().light() > 0.9) {
      throw new IllegalStateException("the matches show a panel whose light hardly changes");
    }
    return BrightnessResponse.of(
        table.stream().mapToDouble(Match::setting).toArray(),
        table.stream().mapToDouble(Match::light).toArray());
  }

  private static double residual(Curve curve, Match match) {
    return Math.log(match.light()) - curve.logLight(match.setting());
  }

  /** Searches ever finer grids, each around the best point of the one before. */
  private static Curve bestCurve(List<Match> matches) {
    // One or two matches cannot determine both a floor and an exponent.
    double highestFloor = matches.size() < 3 ? 0 : 0.3;
    Curve best = new Curve(0, 1);
    double least = best.squaredResiduals(matches);
    for (double gridSpan = 1; gridSpan > 0.005; gridSpan /= 4) {
      Curve centre = best;
      for (int i = -GRID_STEPS; i <= GRID_STEPS; i++) {
        for (int j = -GRID_STEPS; j <= GRID_STEPS; j++) {
          double floor = centre.floor() + highestFloor * gridSpan * i / GRID_STEPS;
          double exponent = centre.exponent() * Math.pow(4, gridSpan * j / GRID_STEPS);
          Curve curve = new Curve(floor, exponent);
          boolean allowed = floor >= 0 && floor <= highestFloor && exponent >= 0.2 && exponent <= 5;
          double residuals = allowed ? curve.squaredResiduals(matches) : least;
          if (residuals < least) {
            best = curve;
            least = residuals;
          }
        }
      }
    }
    return best;
  }
}
