package org.greenmetadata.ts.internal.packets;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;

class ReedSolomonTest {
  @Test
  void parityMakesThePacketAMultipleOfTheGenerator() {
    byte[] packet = new byte[204];
    new Random(1).nextBytes(packet);
    System.arraycopy(ReedSolomon.parity(packet, 0), 0, packet, 188, 16);
    for (int root = 0; root < 16; root++) {
      int syndrome = 0;
      for (byte value : packet) {
        for (int i = 0; i < root; i++) {
          syndrome = (syndrome << 1) ^ (syndrome >= 128 ? 0x11D : 0);
        }
        syndrome ^= value & 0xFF;
      }
      assertThat(syndrome).isZero();
    }
  }
}
