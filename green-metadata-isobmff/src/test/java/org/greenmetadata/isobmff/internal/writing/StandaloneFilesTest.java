package org.greenmetadata.isobmff.internal.writing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StandaloneFilesTest {
  /** A sidx box has 16 bits for the number of subsegments, and 32 for each one's duration. */
  @ParameterizedTest
  @CsvSource({"65537,1,1000,32769", "2,600,10000000,2"})
  void theIndexCoversATrackThatOverflowsItsFields(
      int fragments, long secondsEach, long timescale, int subsegments) throws IOException {
    long[] boundaries =
        LongStream.rangeClosed(0, fragments).map(i -> i * secondsEach * timescale).toArray();
    TrackData track =
        new TrackData(
            "depi",
            new byte[0],
            null,
            timescale,
            new long[] {0},
            List.of(new byte[3]),
            boundaries[fragments]);

    ByteBuffer segment = ByteBuffer.wrap(StandaloneFiles.indexedSegment(track, boundaries).bytes());

    assertThat(Short.toUnsignedInt(segment.getShort(30))).isEqualTo(subsegments);
    long bytes = segment.getInt(0);
    long ticks = 0;
    for (int i = 0; i < subsegments; i++) {
      bytes += segment.getInt(32 + 12 * i);
      ticks += Integer.toUnsignedLong(segment.getInt(36 + 12 * i));
    }
    assertThat(bytes).isEqualTo(segment.limit());
    assertThat(ticks).isEqualTo(fragments * secondsEach * segment.getInt(16));
  }
}
