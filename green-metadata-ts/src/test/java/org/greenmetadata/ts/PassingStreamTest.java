package org.greenmetadata.ts;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.greenmetadata.MetadataFormat;
import org.greenmetadata.Sample;
import org.greenmetadata.Timeline;
import org.greenmetadata.testing.Timelines;
import org.junit.jupiter.api.Test;

/** {@link TsInserter} and {@link TsReader}, which see a stream only once and in pieces. */
class PassingStreamTest extends MuxingFixture {
  @Test
  void theInserterSendsNothingAfterItsEnd() throws IOException {
    Timeline aligned;
    try (TsFile file = open(plain, OPTIONS)) {
      aligned = file.align(Timelines.over(Timelines.frames(0, 1, 150), 25, 1));
    }
    long end = aligned.samples().get(50).time();
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (TsInserter inserter = new TsInserter(out, aligned.format(), OPTIONS)) {
      aligned.samples().forEach(inserter::add);
      inserter.endSamplesAt(end);
      inserter.write(plain);
    }
    try (TsFile file = open(out.toByteArray(), OPTIONS)) {
      assertThat(file.read().orElseThrow().samples())
          .startsWith(aligned.samples().subList(0, 50).toArray(Sample[]::new))
          .hasSize(50);
    }
  }

  @Test
  void theInserterWritesTheSameBytesAsTsFile() throws IOException {
    Timeline aligned;
    try (TsFile file = open(plain, OPTIONS)) {
      aligned = file.align(Timelines.over(Timelines.frames(0, 1, 150), 25, 140));
    }
    Random random = new Random(1);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (TsInserter inserter = new TsInserter(out, aligned.format(), OPTIONS)) {
      aligned.samples().forEach(inserter::add);
      for (int at = 0, length; at < plain.length; at += length) {
        length = Math.min(plain.length - at, random.nextInt(500));
        inserter.write(plain, at, length);
      }
      assertThat(out.size()).isGreaterThan(plain.length * 3 / 4);
    }
    assertThat(Arrays.mismatch(out.toByteArray(), mux(plain, aligned, OPTIONS))).isEqualTo(-1);
  }

  @Test
  void aReaderThatStartsInMidStreamGetsTheFormatAndTheCurrentSample() throws IOException {
    Timeline metadata = Timelines.over(Timelines.frames(0, 1, 150), 25, 140);
    byte[] stream = mux(plain, metadata, OPTIONS);
    List<Object> received = new ArrayList<>();
    try (TsReader reader =
        new TsReader(
            new TsReader.Listener() {
              @Override
              public void onFormat(MetadataFormat format) {
                received.add(format);
              }

              @Override
              public void onSample(Sample sample) {
                received.add(sample.sets());
              }
            })) {
      reader.write(stream, stream.length / 3 + 1, stream.length / 5);
    }
    assertThat(received)
        .startsWith(metadata.format().withTimescale(90_000), metadata.samples().get(0).sets());
  }
}
