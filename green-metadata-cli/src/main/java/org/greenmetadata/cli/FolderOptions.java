package org.greenmetadata.cli;

import java.net.URI;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.greenmetadata.toolkit.GreenMetadata;
import picocli.CommandLine.Option;

/** Where the files are that a manifest names by a server's address. */
final class FolderOptions {
  @Option(
      names = "--base-url",
      paramLabel = "URL=DIR",
      description = "DASH: the folder that holds the files below this address. Repeatable.")
  private Map<URI, Path> folders = new LinkedHashMap<>();

  GreenMetadata applyTo(GreenMetadata toolkit) {
    return toolkit.withFolders(folders);
  }
}
