package org.greenmetadata.cli;

import java.io.IOException;
import java.nio.file.Path;
import org.greenmetadata.toolkit.GreenFile;
import org.greenmetadata.toolkit.GreenMetadata;
import org.greenmetadata.toolkit.Viewing;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "report",
    description = "Write one HTML page with plots and before-and-after pictures.")
final class ReportCommand extends BaseCommand {

  @Parameters(paramLabel = "IN", description = "A video, metadata alone, a playlist or a manifest.")
  private Path input;

  @Option(
      names = "--metadata",
      paramLabel = "FILE",
      description = "Show this file's metadata instead of the video's own.")
  private @Nullable Path metadata;

  @Mixin private OutputOptions output = new OutputOptions();
  @Mixin private DisplayOptions display = new DisplayOptions();
  @Mixin private PolicyOptions policy = new PolicyOptions();
  @Mixin private VideoOptions video = new VideoOptions();
  @Mixin private FolderOptions folders = new FolderOptions();

  @Override
  int run(Console console) throws IOException {
    Viewing viewing = Viewing.DEFAULT.withDisplay(display.profile()).withPolicy(policy.policy());
    GreenMetadata toolkit =
        folders
            .applyTo(video.toolkit(console))
            .withOverwrite(output.force)
            .withProtectedFiles(policy.filesWith(display));
    try (GreenFile file = VideoOptions.open(toolkit, input, metadata)) {
      file.report(viewing, output.path);
    }
    console.print("wrote %s", output.path);
    return 0;
  }
}
