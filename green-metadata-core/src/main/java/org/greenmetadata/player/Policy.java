package org.greenmetadata.player;

import java.util.List;
import org.greenmetadata.OperatingPoint;
import org.greenmetadata.internal.Checks;

/**
 * The picture quality that the user wants at each battery charge. Immutable.
 *
 * <p>Thresholds divide the charge into <em>tiers</em>, each with a PSNR. A PSNR applies while the
 * charge is <em>above</em> its threshold, so a charge exactly on a threshold gets the next lower
 * PSNR. The <em>contrast tier</em> applies <em>under</em> a separate threshold. It dims furthest,
 * by the metadata's last quality level, and stretches that level's {@linkplain
 * org.greenmetadata.ContrastWindow window} of pixel values from black to white. To return to a
 * better tier, the charge must rise past the threshold plus the hysteresis.
 */
public final class Policy {
  /** 40 dB above 70 %, 35 dB above 40 %, and else 25 dB; the contrast tier under 10 %. */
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
   * Returns a policy without a contrast tier and with a hysteresis of 2 percentage points.
   *
   * @param thresholds falling battery percentages, one fewer than the PSNRs; a last 0 may be added
   * @param psnrs 1 to 16 falling PSNRs from 1 to 255 dB; {@link OperatingPoint#LOSSLESS} asks for
   *     no clipping
   * @return a policy with copies of the lists
   * @throws IllegalArgumentException if a value is out of range, a list does not fall, or the
   *     lengths do not match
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

  /**
   * Sets the charge under which the last quality level, which dims furthest, and its contrast
   * window are used.
   *
   * @param percent 0 to 100; 0 for never
   * @return a copy with this threshold
   * @throws IllegalArgumentException if the percentage is out of range
   */
  public Policy withContrastBelow(double percent) {
    return new Policy(thresholds, psnrs, percent, hysteresis);
  }

  /**
   * Sets how far the charge must rise past a threshold before the quality goes back up.
   *
   * @param points percentage points, 0 to 100
   * @return a copy with this hysteresis
   * @throws IllegalArgumentException if the value is out of range
   */
  public Policy withHysteresis(double points) {
    return new Policy(thresholds, psnrs, contrastBelow, points);
  }

  /** {@return the falling battery percentages that separate the PSNRs} */
  public List<Double> thresholds() {
    return thresholds;
  }

  /** {@return the PSNRs in dB, from a full battery down} */
  public List<Integer> psnrs() {
    return psnrs;
  }

  /** {@return the battery percentage under which the contrast tier applies; 0 for never} */
  public double contrastBelow() {
    return contrastBelow;
  }

  /** {@return the hysteresis in percentage points} */
  public double hysteresis() {
    return hysteresis;
  }

  /** Returns the contrast tier's index, which follows those of the PSNRs. */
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

  /** Returns the tier that follows the current one at a new charge, with the hysteresis applied. */
  int tierAfter(int tier, double percent) {
    // A full battery cannot rise any further, so it need not pass the hysteresis.
    int withHysteresis = tierAt(percent >= 100 ? percent : percent - hysteresis);
    return Math.max(tierAt(percent), Math.min(tier, withHysteresis));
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
