package org.greenmetadata.cli;

import java.io.IOException;
import java.nio.file.Path;
import org.greenmetadata.Timeline;
import org.greenmetadata.toolkit.GreenFile;
import org.greenmetadata.toolkit.result.Summary;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "inspect", description = "Summarise a file's metadata, without decoding.")
final class InspectCommand extends BaseCommand {
  @Parameters(
      paramLabel = "IN",
      description = "A video, metadata alone, a playlist, a manifest, or - for standard input.")
  private Path input;

  @Option(names = "--json", description = "Print the result as JSON.")
  private boolean json;

  @Mixin private VideoOptions video = new VideoOptions();
  @Mixin private FolderOptions folders = new FolderOptions();

  @Override
  int run(Console console) throws IOException {
    if (Pipes.isPipe(input)) {
      print(
          folders.applyTo(video.toolkit(console)).readStream(Pipes.INPUT_NAME, Pipes.input()),
          Pipes.INPUT_NAME + ": Green Metadata",
          console);
      return 0;
    }
    try (GreenFile file = folders.applyTo(video.toolkit(console)).open(input)) {
      Timeline timeline = file.metadata();
      String place =
          switch (file.kind()) {
            case PLAYLIST -> "HLS";
            case XML -> "DASH";
            default -> file.hasMetadata() ? file.kind().name() : "a side file";
          };
      print(timeline, input + ": Green Metadata in " + place, console);
    }
    return 0;
  }

  private void print(Timeline timeline, String heading, Console console) {
    Summary summary = Summary.of(timeline);
    if (json) {
      console.printJson(Summaries.json(summary));
    } else {
      console.print("%s", heading);
      Summaries.print(summary, console);
    }
  }
}
