package org.greenmetadata.ts.internal.writing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class PacketClockTest {
  private final PacketClock clock = new PacketClock();

  private void passFirstOfTwoAnchors() {
    clock.add(0, 1000);
    clock.add(10, 2100);
    clock.passed(0);
  }

  @Test
  void interpolatesBetweenAnchors() {
    passFirstOfTwoAnchors();
    assertThat(clock.timeAt(5)).isEqualTo(1550);
  }

  @Test
  void anInsertedPacketTakesItsShareOfTheTime() {
    passFirstOfTwoAnchors();
    clock.inserted();
    assertThat(clock.timeAt(5)).isEqualTo(1600);
  }

  @Test
  void neverGoesBack() {
    passFirstOfTwoAnchors();
    clock.add(20, 500);
    clock.passed(10);
    assertThat(clock.timeAt(15)).isEqualTo(2100);
  }

  @Test
  void findsTheLastAnchorUpToATime() {
    passFirstOfTwoAnchors();
    assertThat(List.of(clock.lastIndexUpTo(2099), clock.lastIndexUpTo(2100)))
        .containsExactly(-1L, 10L);
  }
}
