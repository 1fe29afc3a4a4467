package org.greenmetadata.cli;

import java.io.IOException;
import java.nio.file.Path;
import org.greenmetadata.toolkit.GreenFile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/**
 * {@code greenmeta strip}: writes a copy of an MP4 or a transport stream without Green Metadata.
 */
@Command(name = "strip", description = "Write a copy of a file without its Green Metadata.")
final class StripCommand extends BaseCommand {
  @Parameters(paramLabel = "IN", description = "An MP4 or TS file.")
  private Path input;

  @Mixin private OutputOptions output = new OutputOptions();
  @Mixin private VideoOptions video = new VideoOptions();

  @Override
  int run(Console console) throws IOException {
    try (GreenFile file = video.toolkit(console).withOverwrite(output.force).open(input)) {
      file.strip(output.path);
    }
    return 0;
  }
}
