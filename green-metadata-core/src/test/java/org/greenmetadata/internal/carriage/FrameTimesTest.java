package org.greenmetadata.internal.carriage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.greenmetadata.Clips;
import org.greenmetadata.MetadataFormat;
import org.greenmetadata.Sample;
import org.greenmetadata.Timeline;
import org.greenmetadata.Variants;
import org.junit.jupiter.api.Test;

class FrameTimesTest {
  /** Four seconds at 25 Hz, from 10 s on. */
  private static final FrameTimes VIDEO =
      new FrameTimes(
          1000, LongStream.range(0, 100).map(i -> 10_000 + 40 * i).toArray(), 10_000, 14_000);

  private static Timeline timeline(long timescale, long end, long... times) {
    return Timeline.of(
        new MetadataFormat(timescale, Variants.DEFAULT, List.of()),
        Arrays.stream(times)
            .mapToObj(time -> new Sample(time, List.of(Clips.set(200, 100, 30))))
            .toList(),
        end);
  }

  @Test
  void anotherClockIsMovedOntoTheFrames() throws IOException {
    assertThat(VIDEO.align(timeline(25, 107, 7, 8, 57), true))
        .isEqualTo(timeline(1000, 14_000, 10_000, 10_040, 12_000));
  }

  @Test
  void theVideosOwnMetadataKeepsItsLateStart() throws IOException {
    Timeline own = timeline(1000, 14_000, 10_400, 12_000);
    assertThat(VIDEO.align(own, true)).isEqualTo(own);
  }

  @Test
  void anotherDurationIsRefused() {
    assertThatThrownBy(() -> VIDEO.align(timeline(25, 110, 0), true))
        .hasMessage("the metadata lasts 4.400 s, but the video 4.000 s");
  }

  @Test
  void anotherFrameRateIsRefused() {
    assertThatThrownBy(() -> VIDEO.align(timeline(30, 120, 0, 3), true))
        .hasMessageContaining("another frame rate");
  }
}
