package org.greenmetadata.cli;

import java.nio.file.Path;
import java.util.List;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.internal.Checks;
import org.greenmetadata.internal.Text;
import org.greenmetadata.internal.simulation.Strategies;
import org.greenmetadata.isobmff.dash.DashReader;
import org.greenmetadata.streaming.DevicePower;
import org.greenmetadata.streaming.Segment;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What {@code simulate} does with a DASH manifest: three strategies on one battery budget. */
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

  int run(Path manifest, DisplayProfile display, boolean json, Console console) {
    DevicePower device = BadUsage.checking(() -> new DevicePower(display, base, decoder, radio));
    long bitsPerSecond =
        Math.round(1000 * BadUsage.checking(() -> Checks.real("--bandwidth", bandwidth, 0, 1e12)));
    BadUsage.checking(() -> Checks.real("--budget", budget == null ? 0 : budget, 0, 1e12));
    Strategies strategies =
        Failure.on(
            manifest,
            () -> {
              DashReader reader = DashReader.open(manifest);
              List<Segment> segments = reader.segments();
              if (segments.isEmpty()) {
                throw new GreenMetadataException("none of its metadata lies inside a period");
              }
              return new Strategies(segments, reader.timeline(), device, bitsPerSecond);
            });
    if (!strategies.fitsBandwidth()) {
      throw new Failure(manifest, "no representation fits " + Text.number(bandwidth) + " kbit/s");
    }
    double least = strategies.leastJoules();
    double most = strategies.mostJoules();
    double joules = budget == null ? (least + most) / 2 : budget;
    if (joules < least) {
      throw new Failure(
          manifest,
          Text.format(
              "nothing reaches the end on %s J: the cheapest choices need %.2f J",
              Text.number(joules), least));
    }
    List<Strategies.Outcome> outcomes = strategies.play(joules);
    if (json) {
      List<?> list =
          outcomes.stream()
              .map(
                  o ->
                      Json.object(
                          "name",
                          o.name(),
                          "joules",
                          o.joules(),
                          "playedPercent",
                          100 * o.playedShare(),
                          "meanPsnr",
                          o.meanPsnr(),
                          "worstSegmentPsnr",
                          o.worstPsnr(),
                          "switches",
                          o.switches()))
              .toList();
      console.printJson(
          Json.object(
              "version",
              1,
              "model",
              display.name(),
              "budgetJoules",
              joules,
              "cheapestJoules",
              least,
              "bestJoules",
              most,
              "strategies",
              list));
      return 0;
    }
    console.print(
        "budget %.1f J; the cheapest choices need %.1f J and the best %.1f J", joules, least, most);
    console.print("strategy  modelled energy   played  mean PSNR  worst segment  switches");
    outcomes.forEach(
        o ->
            console.print(
                "%-8s  %13.1f J  %5.1f %%  %6.2f dB  %10.2f dB  %8d",
                o.name(),
                o.joules(),
                100 * o.playedShare(),
                o.meanPsnr(),
                o.worstPsnr(),
                o.switches()));
    console.print(
        "model: display %s, base %.0f mW, decoder %.0f mW, radio %.0f mW per Mbit/s",
        display.name(), base, decoder, radio);
    console.print(
        "PSNR adds clipping to coding errors estimated from bandwidth; unplayed time counts as 0 dB.");
    return 0;
  }
}
