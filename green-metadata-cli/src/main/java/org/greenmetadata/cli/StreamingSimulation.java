package org.greenmetadata.cli;

import java.util.List;
import java.util.OptionalDouble;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.json.JsonText;
import org.greenmetadata.streaming.DevicePower;
import org.greenmetadata.toolkit.FileException;
import org.greenmetadata.toolkit.GreenFile;
import org.greenmetadata.toolkit.result.BudgetSimulation;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * The options and the output of {@code simulate} for a DASH manifest. It compares three strategies
 * for choosing representations and dimming, on one energy budget.
 */
final class StreamingSimulation {
  static final String[] NAMES = {
    "--budget", "--bandwidth", "--base-power", "--decoder-power", "--radio-power"
  };

  @Option(
      names = "--budget",
      paramLabel = "JOULES",
      description =
          "DASH: the energy left; 1 mWh is 3.6 J. Default: halfway between the cheapest and the best.")
  private @Nullable Double budget;

  @Option(
      names = "--bandwidth",
      paramLabel = "KBIT/S",
      description = "DASH: the network's rate. Default: no limit.")
  private double bandwidth = 1e12;

  @Option(
      names = "--base-power",
      paramLabel = "MW",
      description = "DASH: what the device always draws. Default: 400.")
  private double base = 400;

  @Option(
      names = "--decoder-power",
      paramLabel = "MW",
      description = "DASH: the decoder's mean for the most demanding video. Default: 600.")
  private double decoder = 600;

  @Option(
      names = "--radio-power",
      paramLabel = "MW",
      description = "DASH: the network's power for each Mbit/s. Default: 100.")
  private double radio = 100;

  int run(GreenFile manifest, DisplayProfile display, boolean json, Console console)
      throws FileException {
    DevicePower device = BadUsage.checking(() -> new DevicePower(display, base, decoder, radio));
    long bitsPerSecond = Math.round(1000 * BadUsage.inRange("--bandwidth", bandwidth, 0, 1e12));
    OptionalDouble joules =
        budget == null
            ? OptionalDouble.empty()
            : OptionalDouble.of(BadUsage.inRange("--budget", budget, 0, 1e12));
    BudgetSimulation result = manifest.simulateDash(device, bitsPerSecond, joules);
    List<BudgetSimulation.Outcome> outcomes = result.strategies();
    if (json) {
      List<?> list =
          outcomes.stream()
              .map(
                  outcome ->
                      JsonText.object(
                          "name",
                          outcome.name(),
                          "joules",
                          outcome.joules(),
                          "playedPercent",
                          100 * outcome.playedShare(),
                          "meanPsnr",
                          outcome.meanPsnr(),
                          "worstSegmentPsnr",
                          outcome.worstPsnr(),
                          "switches",
                          outcome.switches()))
              .toList();
      console.printJson(
          JsonText.object(
              "version",
              1,
              "model",
              display.name(),
              "budgetJoules",
              result.budget(),
              "cheapestJoules",
              result.cheapest(),
              "bestJoules",
              result.best(),
              "strategies",
              list));
      return 0;
    }
    console.print(
        "budget %.1f J; the cheapest choices need %.1f J and the best %.1f J",
        result.budget(), result.cheapest(), result.best());
    console.print("strategy  modelled energy   played  mean PSNR  worst segment  switches");
    outcomes.forEach(
        outcome ->
            console.print(
                "%-8s  %13.1f J  %5.1f %%  %6.2f dB  %10.2f dB  %8d",
                outcome.name(),
                outcome.joules(),
                100 * outcome.playedShare(),
                outcome.meanPsnr(),
                outcome.worstPsnr(),
                outcome.switches()));
    console.print(
        "model: display %s, base %.0f mW, decoder %.0f mW, radio %.0f mW per Mbit/s",
        display.name(), base, decoder, radio);
    console.print(
        "PSNR adds clipping to coding errors estimated from bandwidth; unplayed time counts as 0 dB.");
    return 0;
  }
}
