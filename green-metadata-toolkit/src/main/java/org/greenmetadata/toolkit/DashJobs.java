package org.greenmetadata.toolkit;

import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.Timeline;
import org.greenmetadata.generate.WorstFrames;
import org.greenmetadata.internal.Text;
import org.greenmetadata.isobmff.dash.DashReader;
import org.greenmetadata.isobmff.dash.DashWriter;
import org.greenmetadata.streaming.DevicePower;
import org.greenmetadata.streaming.Segment;
import org.greenmetadata.toolkit.FileException.Problem;
import org.greenmetadata.toolkit.internal.simulation.Strategies;
import org.greenmetadata.toolkit.result.BudgetSimulation;
import org.greenmetadata.toolkit.result.Presentation;
import org.greenmetadata.toolkit.result.Summary;

/** The jobs on a DASH presentation on disk. */
final class DashJobs {
  private DashJobs() {}

  static Presentation add(Path manifest, Path output, GreenMetadata options) throws FileException {
    Target target =
        Target.of(
            output, options, manifest, manifest, options.clearSource, options.presentationMetadata);
    if (FileKind.of(manifest) != FileKind.XML) {
      throw new FileException(
          manifest, Problem.BAD_DATA, "not a DASH manifest: it does not start as XML does");
    }
    if (output.toFile().length() > 0 && FileKind.of(output) != FileKind.XML) {
      throw new FileException(
          output, Problem.IO, "is no manifest and may be a segment, so it is not replaced");
    }
    LadderDecoder decoder = new LadderDecoder(options);
    Timeline given = options.givenForPresentation();
    List<WorstFrames> worst = new ArrayList<>();
    DashWriter plain =
        new DashWriter(decoder)
            .withSettings(options.settings)
            .withFolders(options.folders)
            .withWorstFrames(worst::add)
            .withWarnings(warning -> options.tell(manifest, Notice.Kind.WARNING, warning));
    DashWriter writer =
        given != null
            ? plain.withMetadata(given)
            : options.clearSource != null ? plain.withSource(options.clearSource) : plain;
    if (target.blaming(() -> writer.write(manifest, output))) {
      options.tell(manifest, Notice.Kind.NOTE, "its power metadata was replaced in the output");
    }
    decoder.tellWarnings(manifest);
    return FileException.on(
        output,
        () -> {
          DashReader written = DashReader.open(output, options.folders);
          return new Presentation(
              worst.isEmpty()
                  ? Summary.of(written.timeline())
                  : Summary.of(written.timeline(), worst.get(0)),
              written.videoCount());
        });
  }

  static BudgetSimulation simulate(
      Path manifest,
      DevicePower device,
      long bitsPerSecond,
      OptionalDouble joules,
      Map<URI, Path> folders)
      throws FileException {
    return FileException.on(
        manifest,
        () -> {
          DashReader reader = DashReader.open(manifest, folders);
          List<Segment> segments = reader.segments();
          if (segments.isEmpty()) {
            throw new GreenMetadataException("none of its metadata lies inside a period");
          }
          Strategies strategies =
              new Strategies(segments, reader.timeline(), device, bitsPerSecond);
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
