package org.greenmetadata.cli;

import java.io.IOException;
import java.nio.file.Path;
import org.greenmetadata.toolkit.FileKind;
import org.greenmetadata.toolkit.GreenMetadata;
import org.greenmetadata.toolkit.result.Presentation;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * {@code greenmeta hls}: writes a copy of an HLS presentation with Green Metadata into a folder.
 */
@Command(
    name = "hls",
    description = "Write a copy of an HLS presentation on disk, with Green Metadata.")
final class HlsCommand extends BaseCommand {
  @Parameters(paramLabel = "IN.m3u8", description = "A master or media playlist.")
  private Path input;

  @Option(
      names = "--out-dir",
      required = true,
      paramLabel = "DIR",
      description = "The folder to write to. Files keep their names.")
  private Path folder;

  @Option(names = "--force", description = "Replace existing files.")
  private boolean force;

  @Mixin private PresentationOptions presentation = new PresentationOptions();

  @Override
  int run(Console console) throws IOException {
    GreenMetadata toolkit = presentation.toolkit(this, console).withOverwrite(force);
    Presentation result =
        PresentationOptions.run(input, FileKind.PLAYLIST, () -> toolkit.addToHls(input, folder));
    presentation.print(result, folder.resolve(input.getFileName()), "rendition", console);
    return 0;
  }
}
