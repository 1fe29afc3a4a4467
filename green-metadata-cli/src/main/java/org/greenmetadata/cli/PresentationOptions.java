package org.greenmetadata.cli;

import java.nio.file.Path;
import org.greenmetadata.toolkit.GreenMetadata;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What {@code dash} and {@code hls} share: the generator, and a stand-in for encrypted videos. */
final class PresentationOptions {
  @Option(
      names = "--source",
      paramLabel = "VIDEO",
      description =
          "The clear video that it was coded from, to measure in place of encrypted ones.")
  private @Nullable Path source;

  @Option(
      names = "--metadata",
      paramLabel = "FILE",
      description = "Take the metadata from a JSON, MP4 or TS file, and decode nothing.")
  private @Nullable Path metadata;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Threads for decoding each video. Default: all processors.")
  private @Nullable Integer threads;

  @Mixin private GeneratorOptions generator = new GeneratorOptions();

  GreenMetadata toolkit(BaseCommand command, Console console) {
    if (metadata != null && (source != null || command.given(GeneratorOptions.NAMES))) {
      throw new BadUsage(
          source != null
              ? "give --source or --metadata, not both"
              : GeneratorOptions.NOT_WITH_METADATA);
    }
    GreenMetadata plain = console.toolkit().withSettings(generator.settings());
    GreenMetadata toolkit =
        source != null
            ? plain.withPresentationSource(source)
            : metadata != null ? plain.withPresentationMetadata(metadata) : plain;
    return BadUsage.checking(() -> threads == null ? toolkit : toolkit.withThreads(threads));
  }
}
