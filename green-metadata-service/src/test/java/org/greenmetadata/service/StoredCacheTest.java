package org.greenmetadata.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.internal.Digests;
import org.greenmetadata.isobmff.Mp4File;
import org.greenmetadata.schedule.BacklightSchedule;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Opens cache files that release 1.0.0 wrote. Every release must read them, so never regenerate
 * them.
 */
class StoredCacheTest {
  private static final String KEY = "9ec7e0595c19ace3eff194b16a6efa0a";

  @Test
  void everyKindOfEntryOpens(@TempDir Path folder) throws IOException {
    for (File entry : new File("src/test/resources/stored/1.0.0").listFiles()) {
      Files.copy(entry.toPath(), folder.resolve(entry.getName()));
    }
    try (DiskCache cache = new DiskCache(folder, 1 << 20);
        Mp4File metadata = Mp4File.open(cache.get(KEY + ".metadata"))) {
      assertThat(metadata.read().orElseThrow().samples())
          .extracting(sample -> sample.sets().get(0).clipLevel(0))
          .containsExactly(228, 231, 234, 237, 240, 243);
      byte[] backlight = cache.get(Digests.of(KEY, "nexus-9", "90") + ".backlight");
      assertThat(BacklightSchedule.read(new ByteArrayInputStream(backlight)).backlightAt(0))
          .isEqualTo(0.501961);
      assertThat(
              FloorTable.schedule(
                      cache.get(KEY + ".floors"), DisplayProfile.devices().get("nexus-9"), 90)
                  .backlightAt(0))
          .isEqualTo(128 / 255.0);
    }
  }
}
