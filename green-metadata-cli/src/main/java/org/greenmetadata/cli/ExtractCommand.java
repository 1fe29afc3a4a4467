package org.greenmetadata.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.greenmetadata.json.TimelineJson;
import org.greenmetadata.toolkit.FileKind;
import org.greenmetadata.toolkit.GreenFile;
import org.greenmetadata.toolkit.GreenMetadata;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * {@code greenmeta extract}: writes a file's Green Metadata as JSON or as an MP4 with only its
 * track.
 */
@Command(name = "extract", description = "Take the metadata out of a file, as .json or .mp4.")
final class ExtractCommand extends BaseCommand {
  @Parameters(
      paramLabel = "IN",
      description =
          "A video, metadata alone, a playlist or a manifest: a path, an address, or - for standard input.")
  private InputName input;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "OUT",
      description = "The file to write. Default: JSON on standard output.")
  private @Nullable Path output;

  @Option(names = "--force", description = "Replace an existing file.")
  private boolean force;

  @Mixin private VideoOptions video = new VideoOptions();
  @Mixin private HeaderOptions headers = new HeaderOptions();
  @Mixin private FolderOptions folders = new FolderOptions();

  @Override
  int run(Console console) throws IOException {
    Path target = Pipes.isPipe(output) ? null : output;
    if (target != null) {
      BadUsage.checking(() -> FileKind.forMetadata(target));
    }
    GreenMetadata toolkit =
        folders
            .applyTo(headers.applyTo(video.toolkit(console)), input)
            .withOverwrite(force)
            .withProtectedFiles(headers.filesWith(List.of()));
    if (input.isPipe()) {
      if (target == null) {
        TimelineJson.write(toolkit.readStream(Pipes.INPUT_NAME, Pipes.input()), console.out());
      } else {
        toolkit.checkOutput(target);
        toolkit.writeMetadata(toolkit.readStream(Pipes.INPUT_NAME, Pipes.input()), target);
      }
      return 0;
    }
    try (GreenFile file = input.open(toolkit)) {
      if (target == null) {
        TimelineJson.write(file.metadata(), console.out());
      } else {
        file.extract(target);
      }
    }
    return 0;
  }
}
