package org.greenmetadata.mpv;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TimestampMonitorTest {
  @ParameterizedTest
  @CsvSource({
    "0 -1160 -1120 -1080 0 40, true",
    "0 40 80 9000 seek 2000 1000 1040, true",
    "0 40 80 40 120, true",
    "5000 5040 0 40 seek 80, false",
    "5000 4960 4920 4880, false",
    "5000 4960 4920 4880 4920, true"
  })
  void onlyARestartOrPlayingBackwardsLeavesTheFilesClock(String millis, boolean follows) {
    TimestampMonitor monitor = new TimestampMonitor();
    for (String event : millis.split(" ", -1)) {
      if (event.equals("seek")) {
        monitor.seek();
      } else {
        monitor.frame(1000 * Long.parseLong(event));
      }
    }
    assertThat(monitor.matchesFileTimes()).isEqualTo(follows);
  }
}
