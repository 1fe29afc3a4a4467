package org.greenmetadata.player;

import java.util.List;
import org.greenmetadata.OperatingPoint;
import org.greenmetadata.internal.Checks;

/**
 * Which quality the user wants at which battery level. Immutable.
 *
 * <p>A PSNR applies while the battery is <em>above</em> its threshold, so a battery exactly on a
 * threshold gets the next lower PSNR. The contrast tier applies <em>under</em> its threshold. Once
 * in a tier, the battery must rise past the threshold plus the hysteresis to leave it upwards.
 */
public final class Policy {
  /** Above 70 % 40 dB, above 40 % 35 dB, else 25 dB; under 10 % the lowest level with contrast. */
  public static final Policy DEFAULT =
      of(List.of(70.0, 40.0), List.of(40, 35, 25)).withContrastBelow(10);

  /** Never clips a pixel. */
  public static final Policy LOSSLESS = of(List.of(), List.of(OperatingPoint.LOSSLESS));

  private final List<Double> thresholds;
  private final List<Integer> psnrs;
  private final double contrastBelow;
  private final double hysteresis;

  private Policy(
      List<Double> thresholds, List<Integer> psnrs, double contrastBelow, double hysteresis) {
    this.thresholds = List.copyOf(thresholds);
    this.psnrs = List.copyOf(psnrs);
    this.contrastBelow = Checks.real("the contrast threshold", contrastBelow, 0, 100);
    this.hysteresis = Checks.real("the hysteresis", hysteresis, 0, 100);
  }

  /**
   * Returns a policy without a contrast tier and with a hysteresis of 2 points.
   *
   * @param thresholds falling battery percentages, one fewer than the PSNRs; a last 0 may be added
   * @param psnrs falling PSNRs in dB; {@link OperatingPoint#LOSSLESS} asks for no clipping
   */
  public static Policy of(List<Double> thresholds, List<Integer> psnrs) {
    int tiers = Checks.range("the number of PSNRs", psnrs.size(), 1, 16);
    if (thresholds.size() != tiers - 1
        && (thresholds.size() != tiers || thresholds.get(tiers - 1) != 0)) {
      throw new IllegalArgumentException(
          tiers + " PSNRs need " + (tiers - 1) + " battery thresholds, not " + thresholds.size());
    }
    for (int i = 0; i < tiers; i++) {
      Checks.range("a PSNR", psnrs.get(i), 1, OperatingPoint.LOSSLESS);
      if (i > 0 && psnrs.get(i) >= psnrs.get(i - 1)) {
        throw new IllegalArgumentException("the PSNRs must fall, but are " + psnrs);
      }
    }
    for (int i = 0; i < tiers - 1; i++) {
      Checks.real("a battery threshold", thresholds.get(i), 0, 100);
      if (i > 0 && thresholds.get(i) >= thresholds.get(i - 1)) {
        throw new IllegalArgumentException(
            "the battery thresholds must fall, but are " + thresholds);
      }
    }
    return new Policy(thresholds.subList(0, tiers - 1), psnrs, 0, 2);
  }

  /** Uses the lowest level and its contrast window under a battery percentage; 0 for never. */
  public Policy withContrastBelow(double percent) {
    return new Policy(thresholds, psnrs, percent, hysteresis);
  }

  /** Sets the hysteresis in percentage points. */
  public Policy withHysteresis(double points) {
    return new Policy(thresholds, psnrs, contrastBelow, points);
  }

  /** Returns the battery percentages between the PSNRs. */
  public List<Double> thresholds() {
    return thresholds;
  }

  /** Returns the PSNRs in dB, from a full battery down. */
  public List<Integer> psnrs() {
    return psnrs;
  }

  /** Returns the battery percentage under which the contrast tier applies. */
  public double contrastBelow() {
    return contrastBelow;
  }

  /** Returns the hysteresis in percentage points. */
  public double hysteresis() {
    return hysteresis;
  }

  /** The contrast tier follows those of the PSNRs. */
  int contrastTier() {
    return psnrs.size();
  }

  int tierAt(double percent) {
    if (percent < contrastBelow) {
      return contrastTier();
    }
    int tier = 0;
    while (tier < thresholds.size() && percent <= thresholds.get(tier)) {
      tier++;
    }
    return tier;
  }

  int tierAfter(int tier, double percent) {
    // A full battery cannot rise any further, so it need not pass the hysteresis.
    int wary = tierAt(percent >= 100 ? percent : percent - hysteresis);
    return Math.max(tierAt(percent), Math.min(tier, wary));
  }

  @Override
  public String toString() {
    return "Policy["
        + psnrs
        + " dB around "
        + thresholds
        + " %, contrast under "
        + contrastBelow
        + " %]";
  }
}
