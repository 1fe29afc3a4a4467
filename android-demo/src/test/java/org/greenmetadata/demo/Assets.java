package org.greenmetadata.demo;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.spi.ToolProvider;
import org.greenmetadata.testing.Project;
import org.greenmetadata.toolkit.GreenFile;
import org.greenmetadata.toolkit.GreenMetadata;

/**
 * Adds metadata to the sample video, and zips it as an asset, uncompressed as in the APK. This runs
 * in its own JVM, outside Robolectric's class loader.
 */
public final class Assets {
  static final String ZIP = "target/assets.zip";

  private Assets() {}

  public static void main(String[] args) throws IOException {
    Path folder = Files.createDirectories(Path.of("target/assets"));
    try (GreenFile sample =
        GreenMetadata.DEFAULT
            .withOverwrite(true)
            .open(Project.ROOT.resolve("samples/sample.mp4"))) {
      sample.mux(folder.resolve("sample.mp4"));
    }
    System.exit(
        ToolProvider.findFirst("jar")
            .orElseThrow()
            .run(System.out, System.err, "cfM0", ZIP, "-C", "target", "assets"));
  }
}
