package org.greenmetadata.demo;

import java.util.Random;

/**
 * Simulates a phone's battery gauge, which averages the current, updates only every few seconds, is
 * noisy, and reports in its maker's own unit and sign.
 */
final class SimulatedBattery {
  static final double VOLTS = 3.9;

  private final double countsPerAmpere;
  private final int updateSeconds;
  private final double lagSeconds;
  private final double noiseWatts;
  private final Random random;
  private double averaged = Double.NaN;
  private double background;
  private int seconds;
  private int current;

  SimulatedBattery(
      double countsPerAmpere, int updateSeconds, double lagSeconds, double noiseWatts, long seed) {
    this.countsPerAmpere = countsPerAmpere;
    this.updateSeconds = updateSeconds;
    this.lagSeconds = lagSeconds;
    this.noiseWatts = noiseWatts;
    random = new Random(seed);
  }

  /** Lets a second pass in which playback draws some watts, and returns the reported current. */
  int afterASecondAt(double watts) {
    // Other apps come and go over some seconds, and a warming phone draws more and more.
    background = 0.8 * background + 0.6 * noiseWatts * random.nextGaussian();
    double drawn = watts + background + 0.1 * seconds / 600;
    averaged =
        Double.isNaN(averaged) ? drawn : drawn + (averaged - drawn) * Math.exp(-1 / lagSeconds);
    if (seconds++ % updateSeconds == 0) {
      current = (int) Math.round(countsPerAmpere * averaged / VOLTS);
    }
    return current;
  }
}
