package org.greenmetadata.cli;

import java.io.IOException;
import java.nio.file.Path;
import org.greenmetadata.toolkit.GreenMetadata;
import org.greenmetadata.toolkit.result.Presentation;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "dash", description = "Add power metadata to a static DASH presentation on disk.")
final class DashCommand extends BaseCommand {
  @Parameters(paramLabel = "IN.mpd", description = "The manifest.")
  private Path input;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Threads for decoding each video. Default: all processors.")
  private @Nullable Integer threads;

  @Mixin private OutputOptions output = new OutputOptions();
  @Mixin private GeneratorOptions generator = new GeneratorOptions();

  @Override
  int run(Console console) throws IOException {
    GreenMetadata toolkit =
        console.toolkit().withSettings(generator.settings()).withOverwrite(output.force);
    Presentation result =
        BadUsage.checking(() -> threads == null ? toolkit : toolkit.withThreads(threads))
            .addToDash(input, output.path);
    Summaries.print(result.summary(), console);
    console.print("wrote %s, for %d video representations", output.path, result.videos());
    return 0;
  }
}
