package org.greenmetadata.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.greenmetadata.OperatingPoint;
import org.greenmetadata.json.SettingsJson;
import org.greenmetadata.player.Policy;
import org.greenmetadata.toolkit.FileException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * The options that choose the policy, which says what quality the user accepts at each battery
 * level.
 */
final class PolicyOptions {
  @Option(
      names = "--policy",
      paramLabel = "FILE",
      description = "The battery thresholds and PSNRs as a JSON file.")
  private @Nullable Path file;

  @Option(names = "--lossless", description = "Never clip a pixel, whatever the battery.")
  private boolean lossless;

  @Option(
      names = "--quality",
      paramLabel = "DB",
      description = "Keep this PSNR in dB, whatever the battery.")
  private @Nullable Integer psnr;

  Policy policy() throws FileException {
    if (Stream.of(file != null, lossless, psnr != null).filter(given -> given).count() > 1) {
      throw new BadUsage("give only one of --policy, --lossless and --quality");
    }
    if (psnr != null) {
      if (psnr < 1 || psnr > OperatingPoint.LOSSLESS) {
        throw new BadUsage("--quality takes a PSNR from 1 to 255 dB, not " + psnr);
      }
      return Policy.of(List.of(), List.of(psnr));
    }
    Path path = file;
    if (path == null) {
      return lossless ? Policy.LOSSLESS : Policy.DEFAULT;
    }
    try {
      return SettingsJson.readPolicy(path);
    } catch (IOException e) {
      throw FileException.of(path, e);
    }
  }

  /** Returns the policy file and the profile file, which no output may replace. */
  List<Path> filesWith(DisplayOptions display) {
    return Stream.concat(display.files().stream(), Stream.ofNullable(file)).toList();
  }
}
