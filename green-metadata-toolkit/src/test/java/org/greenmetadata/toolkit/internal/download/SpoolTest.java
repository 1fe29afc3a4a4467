package org.greenmetadata.toolkit.internal.download;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.greenmetadata.client.internal.BlockStore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SpoolTest {
  private static final int MEMORY_BYTES = 128 << 10;

  private record Block(int file, int start, int length) {}

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void filesComeBackWholeFromMemoryAndDiskAndLeaveNothingBehind(boolean shuffled)
      throws IOException {
    Random random = new Random(7);
    byte[][] files = new byte[3][100_000];
    List<Block> blocks = new ArrayList<>();
    for (int file = 0; file < files.length; file++) {
      random.nextBytes(files[file]);
      for (int start = 0; start < files[file].length; ) {
        int length = Math.min(files[file].length - start, 1 + random.nextInt(9000));
        blocks.add(new Block(file, start, length));
        start += length;
      }
    }
    if (shuffled) {
      Collections.shuffle(blocks, random);
    }
    try (Spool spool = new Spool(folder, MEMORY_BYTES, 1 << 20)) {
      List<BlockStore> stores = List.of(spool.newStore(), spool.newStore(), spool.newStore());
      for (Block block : blocks) {
        stores
            .get(block.file())
            .put(
                block.start(), ByteBuffer.wrap(files[block.file()], block.start(), block.length()));
      }
      for (int file = 0; file < files.length; file++) {
        ByteBuffer read = ByteBuffer.allocate(files[file].length);
        while (read.position() < read.capacity()) {
          read.limit(Math.min(read.capacity(), read.position() + 1 + random.nextInt(20_000)));
          stores.get(file).get(read.position(), read);
        }
        assertThat(read.array()).isEqualTo(files[file]);
      }
    }
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void theFileStopsAtItsLimit() throws IOException {
    try (Spool spool = new Spool(folder, MEMORY_BYTES, 1 << 20)) {
      BlockStore store = spool.newStore();
      store.put(0, ByteBuffer.allocate(MEMORY_BYTES + (1 << 20)));
      assertThatIOException()
          .isThrownBy(() -> spool.newStore().put(0, ByteBuffer.allocate(1)))
          .withMessageContaining("does not fit");
    }
  }

  @Test
  void onlyALargeDownloadNeedsTheFolderAndItsErrorNamesNoPath() throws IOException {
    try (Spool spool = new Spool(folder.resolve("missing"), MEMORY_BYTES, 1 << 20)) {
      spool.newStore().put(0, ByteBuffer.allocate(MEMORY_BYTES));
      assertThatIOException()
          .isThrownBy(() -> spool.newStore().put(0, ByteBuffer.allocate(1)))
          .withMessage("the download cannot be written to the temporary folder");
    }
  }
}
