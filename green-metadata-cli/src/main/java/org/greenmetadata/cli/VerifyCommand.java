package org.greenmetadata.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.greenmetadata.MetadataFormat;
import org.greenmetadata.Timeline;
import org.greenmetadata.ffmpeg.VideoReader;
import org.greenmetadata.generate.MetadataVerifier;
import org.greenmetadata.generate.Violation;
import org.greenmetadata.internal.Ticks;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "verify",
    description = "Decode a video again and check its metadata against the five rules.")
final class VerifyCommand extends BaseCommand {
  @Parameters(paramLabel = "IN", description = "A video.")
  private Path input;

  @Option(
      names = "--metadata",
      paramLabel = "FILE",
      description = "Check this file's metadata instead of the video's own.")
  private @Nullable Path metadata;

  @Option(
      names = "--levels",
      split = ",",
      paramLabel = "DB",
      description = "The PSNR targets to hold the levels to. Default: the file's own.")
  private @Nullable List<Integer> targets;

  @Option(names = "--json", description = "Print the result as JSON.")
  private boolean json;

  @Mixin private VideoOptions video = new VideoOptions();

  private long frames;

  @Override
  int run(Console console) {
    try (Source source = new Source(input, video, console)) {
      Timeline timeline =
          withTargets(metadata == null ? source.metadata() : source.aligned(metadata));
      List<Violation> violations = source.decodeAll(reader -> verify(reader, timeline));
      if (timeline.format().targets().isEmpty()) {
        console.note(
            input,
            "its levels name no PSNR targets, so rule 1 was checked for level 0 only; --levels gives them");
      }
      long timescale = timeline.format().timescale();
      if (json) {
        List<?> list =
            violations.stream()
                .map(
                    v ->
                        Json.object(
                            "rule",
                            v.rule().number(),
                            "name",
                            name(v),
                            "seconds",
                            Ticks.toSeconds(v.time(), timescale),
                            "detail",
                            v.detail()))
                .toList();
        console.printJson(
            Json.object(
                "version",
                1,
                "ok",
                violations.isEmpty(),
                "frames",
                frames,
                "samples",
                timeline.samples().size(),
                "violations",
                list));
      } else if (violations.isEmpty()) {
        console.print(
            "ok: %d frames and %d samples keep the five rules", frames, timeline.samples().size());
      } else {
        violations.forEach(
            v ->
                console.print(
                    "%s: rule %d (%s) fails at %.3f s: %s",
                    input,
                    v.rule().number(),
                    name(v),
                    Ticks.toSeconds(v.time(), timescale),
                    v.detail()));
      }
      return violations.isEmpty() ? 0 : 1;
    }
  }

  private Timeline withTargets(Timeline timeline) {
    List<Integer> given = targets;
    if (given == null) {
      return timeline;
    }
    MetadataFormat own = timeline.format();
    return BadUsage.checking(
        () ->
            Timeline.of(
                new MetadataFormat(own.timescale(), own.variants(), given),
                timeline.samples(),
                timeline.endTime()));
  }

  private List<Violation> verify(VideoReader reader, Timeline timeline) throws IOException {
    MetadataVerifier verifier = new MetadataVerifier(timeline, reader.timescale());
    reader.measure(
        Source.counting((index, picture, counter) -> counter.count(picture)),
        (time, histogram) -> {
          verifier.add(time, histogram);
          frames++;
        });
    return verifier.finish();
  }

  private static String name(Violation violation) {
    return switch (violation.rule()) {
      case QUALITY -> "quality";
      case FLICKER -> "no flicker";
      case HONEST_PSNR -> "honest PSNR";
      case CONTRAST -> "contrast";
      case TIME -> "time";
    };
  }
}
