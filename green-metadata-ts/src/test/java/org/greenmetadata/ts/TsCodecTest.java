package org.greenmetadata.ts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.HexFormat;
import java.util.List;
import org.greenmetadata.ContrastWindow;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.MetadataSet;
import org.greenmetadata.OperatingPoint;
import org.greenmetadata.Sample;
import org.greenmetadata.Variants;
import org.junit.jupiter.api.Test;

class TsCodecTest {
  private static byte[] hex(String text) {
    return HexFormat.ofDelimiter(" ").parseHex(text);
  }

  @Test
  void theDescriptorEqualsTsDucks() throws IOException {
    byte[] bytes = hex("3F 0D 07 FF 00 C8 0D 80 B2 6E BF 03 54 90 74");
    Variants variants = new Variants(List.of(200, 3456, 45678), List.of(852, 36980));
    assertThat(TsCodec.encodeDescriptor(variants)).isEqualTo(bytes);
    assertThat(TsCodec.decodeDescriptor(bytes)).isEqualTo(variants);
    assertThat(TsCodec.decodeDescriptor(hex("3F 03 07 3F 3F")).size()).isZero();
    assertThatThrownBy(() -> TsCodec.decodeDescriptor(hex("3F 03 07 7F 00 1E 3F")))
        .isInstanceOf(GreenMetadataException.class);
  }

  @Test
  void theSectionEqualsTheWorkedExample() throws IOException {
    byte[] bytes = hex("09 30 0F 21 00 05 BF 21 1F 10 D2 EB DC 2D C2 BD A3 CB");
    Sample sample =
        new Sample(
            90_000,
            List.of(
                MetadataSet.of(235, List.of(new OperatingPoint(220, 45)))
                    .withWindow(new ContrastWindow(16, 210))));
    assertThat(TsCodec.encodeSection(sample)).isEqualTo(bytes);
    assertThat(TsCodec.decodeSection(bytes, Variants.DEFAULT)).isEqualTo(sample);
    assertThat(
            TsCodec.decodeSection(TsCodec.encodeSection(sample.withTime(-1)), Variants.DEFAULT)
                .time())
        .isEqualTo((1L << 33) - 1);
    bytes[10]++;
    assertThatThrownBy(() -> TsCodec.decodeSection(bytes, Variants.DEFAULT))
        .hasMessageContaining("CRC");
  }
}
