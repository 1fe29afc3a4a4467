package org.greenmetadata.cli;

import java.io.IOException;
import org.greenmetadata.Timeline;
import org.greenmetadata.toolkit.GreenFile;
import org.greenmetadata.toolkit.GreenMetadata;
import org.greenmetadata.toolkit.result.Summary;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * {@code greenmeta inspect}: prints the levels of a file's Green Metadata and their modelled
 * savings.
 */
@Command(name = "inspect", description = "Summarise a file's metadata, without decoding.")
final class InspectCommand extends BaseCommand {
  @Parameters(
      paramLabel = "IN",
      description =
          "A video, metadata alone, a playlist or a manifest: a path, an address, or - for standard input.")
  private InputName input;

  @Option(names = "--json", description = "Print the result as JSON.")
  private boolean json;

  @Mixin private VideoOptions video = new VideoOptions();
  @Mixin private HeaderOptions headers = new HeaderOptions();
  @Mixin private FolderOptions folders = new FolderOptions();

  @Override
  int run(Console console) throws IOException {
    GreenMetadata toolkit = folders.applyTo(headers.applyTo(video.toolkit(console)), input);
    if (input.isPipe()) {
      print(
          toolkit.readStream(Pipes.INPUT_NAME, Pipes.input()),
          Pipes.INPUT_NAME + ": Green Metadata",
          console);
      return 0;
    }
    try (GreenFile file = input.open(toolkit)) {
      Timeline timeline = file.metadata();
      String place =
          switch (file.kind()) {
            case PLAYLIST -> "HLS";
            case XML -> "DASH";
            default -> file.hasMetadata() ? file.kind().name() : "a side file";
          };
      print(timeline, file.name() + ": Green Metadata in " + place, console);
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
