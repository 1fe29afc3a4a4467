package org.greenmetadata.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.greenmetadata.Timeline;
import org.greenmetadata.generate.GeneratorSettings;
import org.greenmetadata.generate.Violation;
import org.greenmetadata.json.JsonText;
import org.greenmetadata.toolkit.FileException;
import org.greenmetadata.toolkit.GreenFile;
import org.greenmetadata.toolkit.result.Verification;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "verify",
    description = "Decode a video again and check its metadata against the six rules.")
final class VerifyCommand extends BaseCommand {
  @Parameters(paramLabel = "IN", description = "A video, a playlist or a manifest.")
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

  @Mixin private HighlightOptions highlights = new HighlightOptions();
  @Mixin private VideoOptions video = new VideoOptions();
  @Mixin private FolderOptions folders = new FolderOptions();

  @Override
  int run(Console console) throws IOException {
    Verification result;
    try (GreenFile file =
        VideoOptions.open(
            folders
                .applyTo(video.toolkit(console))
                .withSettings(highlights.applyTo(GeneratorSettings.DEFAULT)),
            input,
            metadata)) {
      result = targets == null ? file.verify() : verify(file, targets);
    }
    Timeline timeline = result.timeline();
    List<Violation> violations = result.violations();
    if (timeline.format().targets().isEmpty()) {
      console.error(
          input
              + ": its levels name no PSNR targets, so rule 1 was checked for level 0 only; --levels gives them");
    }
    double timescale = (double) timeline.format().timescale();
    if (json) {
      List<?> list =
          violations.stream()
              .map(
                  v ->
                      JsonText.object(
                          "rule",
                          v.rule().number(),
                          "name",
                          name(v),
                          "seconds",
                          v.time() / timescale,
                          "detail",
                          v.detail()))
              .toList();
      console.printJson(
          JsonText.object(
              "version",
              1,
              "ok",
              violations.isEmpty(),
              "frames",
              result.frames(),
              "samples",
              timeline.samples().size(),
              "violations",
              list));
    } else if (violations.isEmpty()) {
      console.print(
          "ok: %d frames and %d samples keep the six rules%s",
          result.frames(),
          timeline.samples().size(),
          highlights.percent > 0 ? ", and the highlights" : "");
    } else {
      violations.forEach(
          v ->
              console.print(
                  "%s: rule %d (%s) fails at %.3f s: %s",
                  input, v.rule().number(), name(v), v.time() / timescale, v.detail()));
    }
    return violations.isEmpty() ? 0 : 1;
  }

  private static Verification verify(GreenFile file, List<Integer> targets) throws FileException {
    try {
      return file.verify(targets);
    } catch (IllegalArgumentException e) {
      throw new BadUsage(String.valueOf(e.getMessage()));
    }
  }

  private static String name(Violation violation) {
    return switch (violation.rule()) {
      case QUALITY -> "quality";
      case FLICKER -> "no flicker";
      case HONEST_PSNR -> "honest PSNR";
      case CONTRAST -> "contrast";
      case TIME -> "time";
      case UNMEASURED -> "only what was measured";
    };
  }
}
