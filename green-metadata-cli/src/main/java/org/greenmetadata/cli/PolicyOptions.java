package org.greenmetadata.cli;

import java.nio.file.Path;
import org.greenmetadata.player.Policy;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The user's wishes: the default policy, lossless, or a file. */
final class PolicyOptions {
  @Option(
      names = "--policy",
      paramLabel = "FILE",
      description = "The battery thresholds and PSNRs as a JSON file.")
  @Nullable Path file;

  @Option(names = "--lossless", description = "Never clip a pixel, whatever the battery.")
  private boolean lossless;

  Policy policy() {
    if (file != null && lossless) {
      throw new BadUsage("give --policy or --lossless, not both");
    }
    return file != null
        ? SettingsJson.read(file, SettingsJson::policy)
        : lossless ? Policy.LOSSLESS : Policy.DEFAULT;
  }
}
