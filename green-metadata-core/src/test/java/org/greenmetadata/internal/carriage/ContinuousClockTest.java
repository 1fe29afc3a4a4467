package org.greenmetadata.internal.carriage;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ContinuousClockTest {
  private static final long WRAP = 1L << 33;

  private final ContinuousClock clock = new ContinuousClock(33, 90_000);

  private long[] timesOf(long... stamps) {
    return Arrays.stream(stamps).map(stamp -> clock.next(stamp, stamp)).toArray();
  }

  @Test
  void timeContinuesOverATimestampWrap() {
    assertThat(timesOf(WRAP - 3600, 0, 3600)).containsExactly(WRAP - 3600, WRAP, WRAP + 3600);
  }

  @Test
  void timeContinuesOverATimestampRestart() {
    assertThat(timesOf(900_000, 903_600, 0, 3600))
        .containsExactly(900_000, 903_600, 907_200, 910_800);
    assertThat(clock.restarts()).isEqualTo(1);
  }

  @Test
  void keepsAGapButDoesNotTakeItForTheFrameDuration() {
    assertThat(timesOf(0, 3600, 900_000)).endsWith(900_000);
    assertThat(clock.endTime()).isEqualTo(903_600);
  }

  @Test
  void takesASmallStepBackWithoutADtsForABFrame() {
    assertThat(timesOf(0, 10_800, 3600, 7200)).containsExactly(0, 10_800, 3600, 7200);
  }

  @Test
  void restartsAfterTheLastPictureShownNotTheLastDecoded() {
    clock.next(903_600, 900_000);
    clock.next(910_800, 903_600);
    clock.next(907_200, 907_200);
    assertThat(clock.next(3600, 0)).isEqualTo(914_400);
  }

  @Test
  void aPictureShownLongBeforeItIsDecodedIsDamaged() {
    assertThat(clock.isDamaged(0, 180_000)).isTrue();
    assertThat(clock.isDamaged(0, WRAP - 3600)).isFalse();
  }

  @Test
  void picturesWithoutATimestampTakeTime() {
    clock.next(0, 0);
    clock.skip();
    clock.skip();
    clock.next(10_800, 10_800);
    clock.skip();
    assertThat(clock.endTime()).isEqualTo(18_000);
  }

  @ParameterizedTest
  @CsvSource({
    "914400,8589934591,true",
    "914400,800000,true",
    "914400,950000,true",
    "5000000,3600,true",
    "914400,910800,false",
    "3600,0,false",
    "1803600,1800000,false"
  })
  void anImplausibleDtsCountsAsDamageAndNotAsARestart(long pts, long dts, boolean damaged) {
    clock.next(903_600, 900_000);
    clock.next(910_800, 903_600);
    clock.next(907_200, 907_200);
    assertThat(clock.isDamaged(pts, dts)).isEqualTo(damaged);
  }
}
