package org.greenmetadata;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TimelineTest {
  private static final MetadataFormat FORMAT =
      new MetadataFormat(30_000, Variants.DEFAULT, List.of());

  private static Sample sample(long time, int clipLevel) {
    return new Sample(time, List.of(Clips.set(255, clipLevel, 40)));
  }

  @Test
  void microsecondsThatWereRoundedDownFindTheirOwnFrame() {
    List<Sample> samples =
        IntStream.range(-500, 500).mapToObj(i -> sample(1001L * i, i & 0xFF)).toList();
    Timeline timeline = Timeline.of(FORMAT, samples, 1001 * 500);
    for (Sample sample : samples) {
      long micros = Math.floorDiv(sample.time() * 1_000_000, 30_000);
      assertThat(timeline.sampleAtMicros(micros)).contains(sample);
      assertThat(timeline.sampleAtMicros(micros + 33_000)).contains(sample);
    }
    assertThat(timeline.sampleAt(1001 * 500)).isEmpty();
    assertThat(timeline.sampleAt(-1001 * 500 - 1)).isEmpty();
  }

  @Test
  void theBuilderMergesEqualNeighbours() {
    Timeline timeline =
        Timeline.builder(FORMAT).add(sample(0, 9)).add(sample(5, 9)).add(sample(7, 8)).build(9);
    assertThat(timeline.samples()).containsExactly(sample(0, 9), sample(7, 8));
  }

  @Test
  void valuesValidateThemselves() {
    assertThatThrownBy(() -> Timeline.of(FORMAT, List.of(sample(5, 1), sample(5, 2)), 9))
        .hasMessageContaining("times must rise");
    assertThatThrownBy(() -> Timeline.of(FORMAT, List.of(), 9))
        .hasMessageContaining("number of samples");
    assertThatThrownBy(() -> new OperatingPoint(256, 1)).hasMessageContaining("not 256");
    assertThatThrownBy(() -> new MetadataFormat(1, Variants.DEFAULT, List.of(30, 35)))
        .hasMessageContaining("must fall");
    assertThatThrownBy(() -> new Variants(List.of(1, 2, 3, 4), List.of(1)))
        .hasMessageContaining("not 4");
  }
}
