package org.greenmetadata.toolkit.internal.hls;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class BitRatesTest {
  @Test
  void thePeakIsTheHighestOfAllRunsThatTheRfcAllows() {
    Random random = new Random(1);
    long target = 4_000_000_000L;
    for (int round = 0; round < 200; round++) {
      long[] bytes = random.longs(12, 1, 1_000_000).toArray();
      long[] nanos = random.longs(12, 40_000_000, target).toArray();
      double peak = 0;
      for (int from = 0; from < 12; from++) {
        for (int to = from + 1; to <= 12; to++) {
          long length = Arrays.stream(nanos, from, to).sum();
          if (length >= target / 2 && length <= target * 3 / 2) {
            peak = Math.max(peak, 8e9 * Arrays.stream(bytes, from, to).sum() / length);
          }
        }
      }
      assertThat(BitRates.of(bytes, nanos, target).peak()).isEqualTo((long) Math.ceil(peak));
    }
  }

  @Test
  void aPlaylistUnderHalfItsTargetDurationHasItsMeanAsPeak() {
    assertThat(
            BitRates.of(
                new long[] {100, 300}, new long[] {500_000_000, 500_000_000}, 10_000_000_000L))
        .isEqualTo(new BitRates(3200, 3200));
  }
}
