package org.greenmetadata.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.generate.GeneratorSettings;
import org.greenmetadata.json.JsonText;
import org.greenmetadata.toolkit.GreenFile;
import org.greenmetadata.toolkit.result.MethodScores;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * {@code greenmeta compare}: prints the modelled saving and the quality of this library's dimming
 * and of other papers' methods, for one video.
 */
@Command(name = "compare", description = "Run every method on a video, through one LCD model.")
final class CompareCommand extends BaseCommand {

  @Parameters(paramLabel = "VIDEO", description = "The video to measure.")
  private Path input;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "OUT.html",
      description = "Also draw the result as a page.")
  private @Nullable Path output;

  @Option(names = "--force", description = "Replace an existing page.")
  private boolean force;

  @Option(names = "--json", description = "Print the result as JSON.")
  private boolean json;

  @Mixin private HighlightOptions highlights = new HighlightOptions();
  @Mixin private DisplayOptions display = new DisplayOptions();
  @Mixin private VideoOptions video = new VideoOptions();

  @Override
  int run(Console console) throws IOException {
    DisplayProfile profile = display.profile();
    try (GreenFile file =
        video
            .toolkit(console)
            .withSettings(highlights.applyTo(GeneratorSettings.DEFAULT))
            .withOverwrite(force)
            .withProtectedFiles(display.files())
            .open(input)) {
      MethodScores scores = file.compare(profile, output);
      if (json) {
        console.printJson(
            JsonText.object(
                "version",
                1,
                "model",
                profile.name(),
                "frames",
                scores.frames(),
                "methods",
                scores.methods().stream().map(MethodScores.Score::jsonFields).toList()));
      } else {
        print(scores.methods(), profile, console);
      }
    }
    return 0;
  }

  private static void print(
      List<MethodScores.Score> methods, DisplayProfile profile, Console console) {
    console.print(
        "method             setting           saving      PSNR    SSIM  delta E  largest step  under floor");
    for (MethodScores.Score score : methods) {
      console.print(
          "%-17s  %-16s  %4.1f %%  %8s  %6.4f  %7.2f  %10.1f %%  %11s",
          score.name(),
          score.setting(),
          100 * score.saving(),
          Summaries.decibels(score.psnr()),
          score.ssim(),
          score.deltaE(),
          100 * score.largestStep(),
          score.framesUnderFloor().isPresent() ? score.framesUnderFloor().getAsLong() : "-");
    }
    console.print(
        "Savings are modelled shares of the display's power (model: %s).", profile.name());
  }
}
