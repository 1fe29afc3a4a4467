package org.greenmetadata.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.greenmetadata.Clips;
import org.greenmetadata.ContrastWindow;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.MetadataSet;
import org.greenmetadata.Sample;
import org.greenmetadata.Variants;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PayloadCodecTest {
  private static ByteBuffer hex(String text) {
    return ByteBuffer.wrap(HexFormat.of().parseHex(text));
  }

  @Test
  void writesThePapersLayout() {
    Sample sample =
        new Sample(0, List.of(Clips.set(235, 220, 45).withWindow(new ContrastWindow(16, 210))));
    assertThat(PayloadCodec.TS.encodeUnit(sample)).asHexString().isEqualTo("1F10D2EBDC2D");
    assertThat(PayloadCodec.MP4.encodeUnit(sample)).asHexString().isEqualTo("1010D2EBDC2D");
    assertThat(PayloadCodec.MP4.encodeLimits(Variants.DEFAULT))
        .asHexString()
        .isEqualTo("40001E40001F");
  }

  @Test
  void everyShapeRoundTripsThroughEitherContainer() throws IOException {
    Random random = new Random(1);
    for (int run = 0; run < 500; run++) {
      Variants variants =
          new Variants(
              random.ints(1 + run % 3, 0, 65_536).boxed().toList(),
              random.ints(1 + run / 3 % 3, 0, 65_536).boxed().toList());
      int levels = 1 + random.nextInt(15);
      List<MetadataSet> sets = new ArrayList<>();
      while (sets.size() < variants.size()) {
        MetadataSet set =
            Clips.set(random.nextInt(256), random.ints(2L * levels, 0, 256).toArray());
        sets.add(
            random.nextBoolean()
                ? set
                : set.withWindow(new ContrastWindow(1 + random.nextInt(255), random.nextInt(256))));
      }
      Sample sample = new Sample(run, sets);
      assertThat(
              PayloadCodec.MP4.decodeUnit(
                  ByteBuffer.wrap(PayloadCodec.TS.encodeUnit(sample)), variants, run))
          .isEqualTo(sample);
      assertThat(
              PayloadCodec.TS.decodeLimits(
                  ByteBuffer.wrap(PayloadCodec.MP4.encodeLimits(variants))))
          .isEqualTo(variants);
    }
  }

  @ParameterizedTest
  @CsvSource({"'',0", "1010D2EBDC,5", "1010D2EBDC2D00,6", "0000EB,0"})
  void aUnitMustEndWhereItsSyntaxDoes(String unit, long offset) {
    assertThatThrownBy(() -> PayloadCodec.MP4.decodeUnit(hex(unit), Variants.DEFAULT, 0))
        .isInstanceOfSatisfying(
            GreenMetadataException.class, e -> assertThat(e.offset()).hasValue(offset));
  }
}
