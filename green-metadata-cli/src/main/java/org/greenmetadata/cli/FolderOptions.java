package org.greenmetadata.cli;

import java.net.URI;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.greenmetadata.toolkit.GreenMetadata;
import picocli.CommandLine.Option;

/** The option that maps a server's address in a DASH manifest on disk to a local folder. */
final class FolderOptions {
  @Option(
      names = "--base-url",
      paramLabel = "URL=DIR",
      description = "DASH: the folder that holds the files below this address. Repeatable.")
  private Map<URI, Path> folders = new LinkedHashMap<>();

  /** Refuses folders for an input at an address: a server's manifest never reaches a local file. */
  GreenMetadata applyTo(GreenMetadata toolkit, InputName input) {
    if (input.isAddress() && !folders.isEmpty()) {
      throw new BadUsage("--base-url is for a manifest on disk");
    }
    return applyTo(toolkit);
  }

  GreenMetadata applyTo(GreenMetadata toolkit) {
    return toolkit.withFolders(folders);
  }
}
