package org.greenmetadata.toolkit.result;

import java.util.List;

/**
 * The result of playing a DASH presentation on a battery. Immutable; energies are in joules.
 *
 * @param budget the energy at the start
 * @param cheapest what the cheapest choices need
 * @param best what the best choices need
 * @param strategies how each strategy fared
 */
public record BudgetSimulation(
    double budget, double cheapest, double best, List<Outcome> strategies) {
  /**
   * How one strategy fared. Immutable.
   *
   * @param name cheapest, reacting or planning
   * @param joules the energy used
   * @param playedShare how far it got, 0 to 1
   * @param meanPsnr in dB, where the part that was not played counts as 0
   * @param worstPsnr that of the worst segment
   * @param switches how often it changed the video
   */
  public record Outcome(
      String name,
      double joules,
      double playedShare,
      double meanPsnr,
      double worstPsnr,
      int switches) {}
}
