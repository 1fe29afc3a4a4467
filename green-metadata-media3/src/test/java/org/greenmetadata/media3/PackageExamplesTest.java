package org.greenmetadata.media3;

import java.io.IOException;
import org.greenmetadata.testing.PackageExamples;
import org.junit.jupiter.api.Test;

class PackageExamplesTest {
  @Test
  void everyExportedPackageHasAnExampleThatCompiles() throws IOException {
    PackageExamples.check(
        "android.app.Activity",
        "android.net.Uri",
        "android.view.TextureView",
        "android.widget.TextView",
        "androidx.media3.common.MediaItem",
        "androidx.media3.datasource.*",
        "androidx.media3.exoplayer.ExoPlayer");
  }
}
