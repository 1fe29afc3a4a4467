package org.greenmetadata.cli;

import java.io.IOException;
import java.nio.file.Path;
import org.greenmetadata.toolkit.FileKind;
import org.greenmetadata.toolkit.GreenMetadata;
import org.greenmetadata.toolkit.result.Presentation;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code greenmeta dash}: writes a DASH manifest with power metadata, and the metadata's files. */
@Command(name = "dash", description = "Add power metadata to a static DASH presentation on disk.")
final class DashCommand extends BaseCommand {
  @Parameters(paramLabel = "IN.mpd", description = "The manifest.")
  private Path input;

  @Mixin private OutputOptions output = new OutputOptions();
  @Mixin private PresentationOptions presentation = new PresentationOptions();
  @Mixin private FolderOptions folders = new FolderOptions();

  @Override
  int run(Console console) throws IOException {
    GreenMetadata toolkit =
        folders.applyTo(presentation.toolkit(this, console)).withOverwrite(output.force);
    Presentation result =
        PresentationOptions.run(input, FileKind.XML, () -> toolkit.addToDash(input, output.path));
    presentation.print(result, output.path, "representation", console);
    return 0;
  }
}
