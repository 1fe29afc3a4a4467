package org.greenmetadata.toolkit.internal.simulation;

import java.util.Arrays;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.picture.Histogram;
import org.greenmetadata.toolkit.result.MethodScores;
import org.jspecify.annotations.Nullable;

/**
 * One dimming method in a comparison: its backlight and pixel curve for every frame, and the sums
 * of its errors.
 */
public final class DimmingMethod {
  /** The pixel curve of each frame, on values from 0 to 1. */
  interface Curves {
    double apply(int frame, double value);
  }

  private final String name;

  /** The method's threshold in words, such as "40 dB". */
  private final String setting;

  final double[] backlights;
  final Curves curves;

  /** Each frame's lowest backlight under the method's threshold; null if the method has none. */
  private final double @Nullable [] floors;

  private double squaredErrorSum;
  private double worstSquaredError;
  private int frames;
  private double ssimSum;
  private double deltaESum;
  private int sampledFrames;

  DimmingMethod(
      String name, String setting, double[] backlights, double @Nullable [] floors, Curves curves) {
    this.name = name;
    this.setting = setting;
    this.backlights = backlights;
    this.floors = floors;
    this.curves = curves;
  }

  /**
   * The error in one frame as shown. Only some frames are sampled for SSIM and colour difference.
   */
  public record FrameScore(double meanSquaredError, boolean sampled, double ssim, double deltaE) {}

  void add(FrameScore score) {
    squaredErrorSum += score.meanSquaredError();
    worstSquaredError = Math.max(worstSquaredError, score.meanSquaredError());
    frames++;
    if (score.sampled()) {
      ssimSum += score.ssim();
      deltaESum += score.deltaE();
      sampledFrames++;
    }
  }

  public double[] backlights() {
    return backlights.clone();
  }

  public MethodScores.Score score(DisplayProfile display) {
    double[] own = floors;
    return new MethodScores.Score(
        name,
        setting,
        display.saving(
            Arrays.stream(backlights).map(display.power()::milliwatts).average().orElse(0)),
        psnrOf(squaredErrorSum / frames),
        psnrOf(worstSquaredError),
        ssimSum / sampledFrames,
        deltaESum / sampledFrames,
        IntStream.range(1, backlights.length)
            .mapToDouble(i -> Math.abs(backlights[i] / backlights[i - 1] - 1))
            .max()
            .orElse(0),
        own == null
            ? OptionalLong.empty()
            : OptionalLong.of(
                IntStream.range(0, own.length).filter(i -> backlights[i] < own[i] - 1e-9).count()));
  }

  /**
   * Undoing the dimming leaves floating-point rounding errors, which must still count as lossless.
   */
  private static double psnrOf(double meanSquaredError) {
    return Histogram.psnrOf(meanSquaredError < 1e-18 ? 0 : meanSquaredError);
  }
}
