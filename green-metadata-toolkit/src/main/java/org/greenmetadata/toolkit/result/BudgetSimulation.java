package org.greenmetadata.toolkit.result;

import java.util.List;

/**
 * The result of playing a DASH presentation on a battery. Immutable; energies are in joules.
 *
 * @param budget the energy at the start
 * @param cheapest the energy that the cheapest choice for every segment needs
 * @param best the energy that the best quality for every segment needs
 * @param strategies the result of each strategy
 */
public record BudgetSimulation(
    double budget, double cheapest, double best, List<Outcome> strategies) {
  /**
   * The result of one strategy for choosing each segment's video and dimming. Immutable.
   *
   * @param name "cheapest", which always takes the least energy; "reacting", which goes by the
   *     previous segment; or "planning", which uses the metadata of all coming segments
   * @param joules the modelled energy used
   * @param playedShare the share of the duration that was played before the energy ran out, 0 to 1
   * @param meanPsnr the mean quality in dB, in which time that was not played counts as 0
   * @param worstPsnr the quality of the worst segment, in dB
   * @param switches how often the strategy changed to another representation
   */
  public record Outcome(
      String name,
      double joules,
      double playedShare,
      double meanPsnr,
      double worstPsnr,
      int switches) {}
}
