package org.greenmetadata.toolkit.internal.pipe;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.Random;
import java.util.zip.CRC32;
import java.util.zip.CheckedOutputStream;
import org.junit.jupiter.api.Test;

class BacklogTest {
  @Test
  void bytesComeOutInOrderAlsoThroughTheFile() throws IOException {
    Random random = new Random(1);
    CRC32 written = new CRC32();
    CheckedOutputStream out = new CheckedOutputStream(OutputStream.nullOutputStream(), new CRC32());
    try (Backlog backlog = new Backlog()) {
      for (int time = 0; time < 3000; time++) {
        byte[] chunk = new byte[1 + random.nextInt(Backlog.MAX_CHUNK)];
        Arrays.fill(chunk, (byte) time);
        written.update(chunk);
        backlog.add(chunk, time);
        backlog.release(time - 1200, out);
      }
      backlog.release(Long.MAX_VALUE, out);
    }
    assertThat(out.getChecksum().getValue()).isEqualTo(written.getValue());
  }
}
