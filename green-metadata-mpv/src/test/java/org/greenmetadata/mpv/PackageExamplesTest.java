package org.greenmetadata.mpv;

import java.io.IOException;
import org.greenmetadata.testing.PackageExamples;
import org.junit.jupiter.api.Test;

class PackageExamplesTest {
  @Test
  void everyExportedPackageHasAnExampleThatCompiles() throws IOException {
    PackageExamples.check();
  }
}
