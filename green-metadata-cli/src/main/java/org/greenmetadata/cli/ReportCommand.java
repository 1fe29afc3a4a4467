package org.greenmetadata.cli;

import java.io.IOException;
import org.greenmetadata.toolkit.GreenFile;
import org.greenmetadata.toolkit.GreenMetadata;
import org.greenmetadata.toolkit.Viewing;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code greenmeta report}: writes an HTML page that shows what dimming does to a video. */
@Command(
    name = "report",
    description = "Write one HTML page with plots and before-and-after pictures.")
final class ReportCommand extends BaseCommand {

  @Parameters(
      paramLabel = "IN",
      description = "A video, metadata alone, a playlist or a manifest: a path or an address.")
  private InputName input;

  @Option(
      names = "--metadata",
      paramLabel = "FILE",
      description = "Show the metadata in this file or at this address, and not the video's own.")
  private @Nullable InputName metadata;

  @Mixin private OutputOptions output = new OutputOptions();
  @Mixin private DisplayOptions display = new DisplayOptions();
  @Mixin private PolicyOptions policy = new PolicyOptions();
  @Mixin private VideoOptions video = new VideoOptions();
  @Mixin private HeaderOptions headers = new HeaderOptions();
  @Mixin private FolderOptions folders = new FolderOptions();

  @Override
  int run(Console console) throws IOException {
    Viewing viewing = Viewing.DEFAULT.withDisplay(display.profile()).withPolicy(policy.policy());
    GreenMetadata toolkit =
        folders
            .applyTo(headers.applyTo(video.toolkit(console)), input)
            .withOverwrite(output.force)
            .withProtectedFiles(headers.filesWith(policy.filesWith(display)));
    try (GreenFile file = input.open(toolkit, metadata)) {
      file.report(viewing, output.path);
    }
    console.print("wrote %s", output.path);
    return 0;
  }
}
