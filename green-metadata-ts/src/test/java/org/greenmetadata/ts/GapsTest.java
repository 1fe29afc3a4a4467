package org.greenmetadata.ts;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.greenmetadata.MetadataFormat;
import org.greenmetadata.MetadataSet;
import org.greenmetadata.Sample;
import org.greenmetadata.Timeline;
import org.greenmetadata.testing.Timelines;
import org.junit.jupiter.api.Test;

/** Where a reader can see that Green Metadata sections are missing, the pictures are not dimmed. */
class GapsTest extends MuxingFixture {
  /** One dimmed sample, repeated every 13 pictures. */
  private static final Timeline STEADY = Timelines.over(Timelines.frames(0, 1, 150), 25, 150);

  private static List<Integer> undimmedPictures(byte[] stream) throws IOException {
    try (TsFile file = open(stream, OPTIONS)) {
      Timeline timeline = file.read().orElseThrow();
      return IntStream.range(0, (int) (timeline.endTime() - timeline.startTime()) / 3600)
          .filter(
              i ->
                  timeline
                      .sampleAt(timeline.startTime() + 3600L * i)
                      .orElseThrow()
                      .sets()
                      .contains(MetadataSet.undimmed(5)))
          .boxed()
          .toList();
    }
  }

  private static List<Integer> range(int from, int to) {
    return IntStream.range(from, to).boxed().toList();
  }

  private static byte[] withoutSections(int from, int to) throws IOException {
    List<byte[]> packets = Streams.split(mux(plain, STEADY, OPTIONS), 188);
    Streams.sections(packets, GREEN).subList(from, to).stream()
        .map(section -> packets.get(section.index))
        .toList()
        .forEach(packets::remove);
    return Streams.join(packets);
  }

  @Test
  void aLostSectionUndimsThePicturesBetweenItsNeighbours() throws IOException {
    assertThat(undimmedPictures(withoutSections(3, 4))).isEqualTo(range(2 * 13 + 1, 4 * 13));
  }

  @Test
  void picturesAfterTheLastSectionAreUndimmedIfTheSectionsStop() throws IOException {
    assertThat(undimmedPictures(withoutSections(5, 12))).isEqualTo(range(4 * 13 + 1, 150));
  }

  @Test
  void anAdvertWithoutMetadataIsUndimmed() throws IOException {
    byte[] muxed = mux(plain, STEADY, OPTIONS);
    assertThat(undimmedPictures(Streams.join(List.of(muxed, plain, muxed))))
        .isEqualTo(range(150, 300));
  }

  @Test
  void twoWholeStreamsHaveNoGap() throws IOException {
    byte[] muxed = mux(plain, STEADY, OPTIONS);
    assertThat(undimmedPictures(Streams.join(List.of(muxed, muxed)))).isEmpty();
  }

  @Test
  void aLiveReaderEndsTheSampleWithAnAdvertsFirstPicture() throws IOException {
    List<Sample> received = new ArrayList<>();
    try (TsReader reader =
        new TsReader(
            new TsReader.Listener() {
              @Override
              public void onFormat(MetadataFormat format) {}

              @Override
              public void onSample(Sample sample) {
                received.add(sample);
              }
            })) {
      reader.write(Streams.join(List.of(mux(plain, STEADY, OPTIONS), plain)));
    }
    assertThat(received)
        .hasSize(13)
        .endsWith(received.get(0).undimmedAt(received.get(0).time() + 150 * 3600));
  }
}
