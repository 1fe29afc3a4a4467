package org.greenmetadata.toolkit;

import java.util.List;
import java.util.OptionalDouble;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.internal.Text;
import org.greenmetadata.isobmff.dash.DashReader;
import org.greenmetadata.streaming.DevicePower;
import org.greenmetadata.streaming.Segment;
import org.greenmetadata.toolkit.internal.simulation.StreamingStrategies;
import org.greenmetadata.toolkit.result.BudgetSimulation;

/** Simulates playing a DASH presentation on an energy budget, from its metadata tracks alone. */
final class DashJobs {
  private DashJobs() {}

  static BudgetSimulation simulate(
      DashSource manifest, DevicePower device, long bitsPerSecond, OptionalDouble joules)
      throws FileException {
    return FileException.on(
        manifest.name,
        () -> {
          DashReader reader = manifest.reader();
          List<Segment> segments = reader.segments();
          if (segments.isEmpty()) {
            throw new GreenMetadataException("none of its metadata lies inside a period");
          }
          StreamingStrategies strategies =
              new StreamingStrategies(segments, reader.timeline(), device, bitsPerSecond);
          if (!strategies.fitsBandwidth()) {
            throw new GreenMetadataException(
                "no representation fits " + Text.number(bitsPerSecond / 1000.0) + " kbit/s");
          }
          double least = strategies.leastJoules();
          double most = strategies.mostJoules();
          double budget = joules.orElse((least + most) / 2);
          if (budget < least) {
            throw new GreenMetadataException(
                Text.format(
                    "nothing reaches the end on %s J: the cheapest choices need %.2f J",
                    Text.number(budget), least));
          }
          return new BudgetSimulation(budget, least, most, strategies.play(budget));
        });
  }
}
