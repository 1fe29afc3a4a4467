package org.greenmetadata.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.greenmetadata.toolkit.FileKind;
import org.greenmetadata.toolkit.GreenFile;
import org.greenmetadata.toolkit.GreenMetadata;
import org.greenmetadata.toolkit.batch.Batch;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code greenmeta analyze}: generates a video's Green Metadata into a file of its own. */
@Command(
    name = "analyze",
    description = "Analyse any video and write its metadata alone, as .json or .mp4.")
final class AnalyzeCommand extends ProducingCommand {
  enum Format {
    JSON,
    MP4
  }

  @Option(
      names = "--format",
      paramLabel = "NAME",
      description = "With --out-dir: json (default) or mp4.")
  private Format format = Format.JSON;

  @Mixin private HeaderOptions headers = new HeaderOptions();

  @Override
  Batch batch(GreenMetadata toolkit, String recipe) {
    return Batch.analyzing(
        toolkit, "analyze" + recipe, format == Format.MP4 ? FileKind.MP4 : FileKind.JSON);
  }

  @Override
  Produced produce(GreenMetadata toolkit, InputName input, Path output) throws IOException {
    if (given("--format")) {
      throw new BadUsage("with -o the output's name gives the format");
    }
    BadUsage.checking(() -> FileKind.forMetadata(output));
    try (GreenFile file =
        input.open(headers.applyTo(toolkit).withProtectedFiles(headers.filesWith(List.of())))) {
      return new Produced(file.analyze(output), null);
    }
  }
}
