package org.greenmetadata.ts.internal.packets;

import java.nio.ByteBuffer;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.Sample;
import org.greenmetadata.Variants;
import org.greenmetadata.codec.PayloadCodec;

/**
 * Encodes and decodes the green extension descriptor and the green access unit section of MPEG-2
 * Systems. A section holds a PTS and a "unit", which is one sample's metadata.
 */
public final class GreenSyntax {
  public static final int STREAM_TYPE = 0x2C;

  private static final int EXTENSION_DESCRIPTOR_TAG = 0x3F;
  private static final int GREEN_EXTENSION_TAG = 0x07;

  /** descriptor_tag, descriptor_length and extension_descriptor_tag. */
  private static final int DESCRIPTOR_HEADER = 3;

  private static final int TABLE_ID = 0x09;

  /** section_syntax_indicator and private_indicator are 0; the two reserved bits are 1. */
  private static final short SECTION_FLAGS = 0x3000;

  private static final int UNIT_AT = Sections.HEADER + Timestamps.BYTES;
  private static final int BYTES_AROUND_UNIT = UNIT_AT + Sections.CRC;

  private GreenSyntax() {}

  public static byte[] encodeDescriptor(Variants variants) {
    byte[] limits = PayloadCodec.TS.encodeLimits(variants);
    return ByteBuffer.allocate(DESCRIPTOR_HEADER + limits.length)
        .put((byte) EXTENSION_DESCRIPTOR_TAG)
        .put((byte) (1 + limits.length))
        .put((byte) GREEN_EXTENSION_TAG)
        .put(limits)
        .array();
  }

  public static Variants decodeDescriptor(byte[] descriptor) throws GreenMetadataException {
    int length = isGreenDescriptor(descriptor) ? descriptor[1] & 0xFF : 0;
    if (length == 0 || 2 + length > descriptor.length) {
      throw new GreenMetadataException("not a whole green extension descriptor", 0);
    }
    return PayloadCodec.TS.decodeLimits(ByteBuffer.wrap(descriptor, DESCRIPTOR_HEADER, length - 1));
  }

  public static byte[] encodeSection(Sample sample) {
    byte[] unit = PayloadCodec.TS.encodeUnit(sample);
    ByteBuffer section =
        ByteBuffer.allocate(BYTES_AROUND_UNIT + unit.length)
            .put((byte) TABLE_ID)
            .putShort(SECTION_FLAGS);
    Timestamps.putPts(section, sample.time());
    return Sections.seal(section.put(unit).array());
  }

  public static Sample decodeSection(byte[] section, Variants variants)
      throws GreenMetadataException {
    if (section.length < BYTES_AROUND_UNIT
        || section[0] != TABLE_ID
        || Sections.size(section, 0) != section.length) {
      throw new GreenMetadataException("not a whole green section", 0);
    }
    if (!Sections.isIntact(section)) {
      throw new GreenMetadataException(
          "the section's CRC is wrong", (long) section.length - Sections.CRC);
    }
    return PayloadCodec.TS.decodeUnit(
        ByteBuffer.wrap(section, UNIT_AT, section.length - BYTES_AROUND_UNIT),
        variants,
        Timestamps.read(section, Sections.HEADER));
  }

  static boolean isGreenDescriptor(byte[] descriptor) {
    return descriptor.length >= DESCRIPTOR_HEADER
        && descriptor[0] == EXTENSION_DESCRIPTOR_TAG
        && descriptor[1] != 0
        && descriptor[2] == GREEN_EXTENSION_TAG;
  }
}
