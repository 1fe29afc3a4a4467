package org.greenmetadata.internal.simulation;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.picture.Histogram;
import org.jspecify.annotations.Nullable;

/** One method's backlight and pixel curve for every frame, and how it scores. */
public final class Method {
  /** The pixel curve of each frame, on values from 0 to 1. */
  interface Curves {
    double apply(int frame, double value);
  }

  private final String name;
  private final String setting;
  final double[] backlights;
  final Curves curves;
  private final double @Nullable [] floors;
  private double error;
  private double worstError;
  private int frames;
  private double ssim;
  private double deltaE;
  private int sampledFrames;

  Method(
      String name, String setting, double[] backlights, double @Nullable [] floors, Curves curves) {
    this.name = name;
    this.setting = setting;
    this.backlights = backlights;
    this.floors = floors;
    this.curves = curves;
  }

  /** Takes a frame's mean squared error, and if it was sampled its SSIM and colour difference. */
  void add(double[] scores) {
    error += scores[0];
    worstError = Math.max(worstError, scores[0]);
    frames++;
    if (scores.length > 1) {
      ssim += scores[1];
      deltaE += scores[2];
      sampledFrames++;
    }
  }

  public String name() {
    return name;
  }

  public String setting() {
    return setting;
  }

  public double[] backlights() {
    return backlights.clone();
  }

  public double saving(DisplayProfile display) {
    return display.saving(
        Arrays.stream(backlights).map(display.power()::milliwatts).average().orElse(0));
  }

  public double psnr() {
    return psnrOf(error / frames);
  }

  public double worstPsnr() {
    return psnrOf(worstError);
  }

  public double ssim() {
    return ssim / sampledFrames;
  }

  public double deltaE() {
    return deltaE / sampledFrames;
  }

  public double largestStep() {
    return IntStream.range(1, backlights.length)
        .mapToDouble(i -> Math.abs(backlights[i] / backlights[i - 1] - 1))
        .max()
        .orElse(0);
  }

  /** Returns null for a method that has no floors. */
  public @Nullable Long framesUnderFloor() {
    double[] own = floors;
    return own == null
        ? null
        : IntStream.range(0, own.length).filter(i -> backlights[i] < own[i] - 1e-9).count();
  }

  /** Undoing the dimming leaves rounding errors of the floating point, which are no loss. */
  private static double psnrOf(double meanSquaredError) {
    return Histogram.psnrOf(meanSquaredError < 1e-18 ? 0 : meanSquaredError);
  }
}
