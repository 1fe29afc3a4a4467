package org.greenmetadata.testing;

import java.io.IOException;
import org.junit.jupiter.api.Test;

/** Core's package examples are checked here, because core cannot depend on this module. */
class CoreExamplesTest {
  @Test
  void everyExportedPackageHasAnExampleThatCompiles() throws IOException {
    PackageExamples.check(Project.ROOT.resolve("green-metadata-core"));
  }
}
