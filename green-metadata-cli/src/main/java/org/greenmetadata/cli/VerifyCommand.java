package org.greenmetadata.cli;

import java.io.IOException;
import java.util.List;
import org.greenmetadata.Timeline;
import org.greenmetadata.generate.GeneratorSettings;
import org.greenmetadata.generate.Violation;
import org.greenmetadata.json.JsonText;
import org.greenmetadata.toolkit.FileException;
import org.greenmetadata.toolkit.GreenFile;
import org.greenmetadata.toolkit.GreenMetadata;
import org.greenmetadata.toolkit.result.Verification;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * {@code greenmeta verify}: checks Green Metadata against the decoded pictures, and exits with 1 if
 * a rule is broken.
 */
@Command(
    name = "verify",
    description = "Decode a video again and check its metadata against the six rules.")
final class VerifyCommand extends BaseCommand {
  @Parameters(
      paramLabel = "IN",
      description = "A video, a playlist or a manifest: a path or an address.")
  private InputName input;

  @Option(
      names = "--metadata",
      paramLabel = "FILE",
      description = "Check the metadata in this file or at this address, and not the video's own.")
  private @Nullable InputName metadata;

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
  @Mixin private HeaderOptions headers = new HeaderOptions();
  @Mixin private FolderOptions folders = new FolderOptions();

  @Override
  int run(Console console) throws IOException {
    GreenMetadata toolkit =
        folders
            .applyTo(headers.applyTo(video.toolkit(console)), input)
            .withSettings(highlights.applyTo(GeneratorSettings.DEFAULT));
    Verification result;
    String name;
    try (GreenFile file = input.open(toolkit, metadata)) {
      name = file.name();
      result = targets == null ? file.verify() : verify(file, targets);
    }
    Timeline timeline = result.timeline();
    List<Violation> violations = result.violations();
    if (timeline.format().targets().isEmpty()) {
      console.error(
          name
              + ": its levels name no PSNR targets, so rule 1 was checked for level 0 only; --levels gives them");
    }
    double timescale = (double) timeline.format().timescale();
    if (json) {
      List<?> list =
          violations.stream()
              .map(
                  violation ->
                      JsonText.object(
                          "rule",
                          violation.rule().number(),
                          "name",
                          ruleName(violation),
                          "seconds",
                          violation.time() / timescale,
                          "detail",
                          violation.detail()))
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
          violation ->
              console.print(
                  "%s: rule %d (%s) fails at %.3f s: %s",
                  name,
                  violation.rule().number(),
                  ruleName(violation),
                  violation.time() / timescale,
                  violation.detail()));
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

  private static String ruleName(Violation violation) {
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
