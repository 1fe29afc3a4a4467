package org.greenmetadata.cli;

import java.nio.file.Path;
import org.greenmetadata.Timeline;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "extract", description = "Take the metadata out of a file, as .json or .mp4.")
final class ExtractCommand extends BaseCommand {
  @Parameters(paramLabel = "IN", description = "An MP4, TS or JSON file.")
  private Path input;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "OUT",
      description = "The file to write. Default: JSON on standard output.")
  private @Nullable Path output;

  @Option(names = "--force", description = "Replace an existing file.")
  private boolean force;

  @Mixin private VideoOptions video = new VideoOptions();

  @Override
  int run(Console console) {
    Target target = output == null ? null : Target.of(output, force, input).forMetadata();
    try (Source source = new Source(input, video, console)) {
      Timeline timeline = source.metadata();
      if (target != null) {
        target.writeMetadata(input, timeline);
        return 0;
      }
      return Failure.on(
          input,
          () -> {
            TimelineJson.write(timeline, console.out());
            return 0;
          });
    }
  }
}
