package org.greenmetadata.ts;

import java.nio.ByteBuffer;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.Sample;
import org.greenmetadata.Variants;
import org.greenmetadata.codec.PayloadCodec;

/**
 * The green descriptor and section, for people who have their own muxer or demuxer. Thread-safe.
 */
public final class TsCodec {
  /** The {@code stream_type} of a Green Metadata stream. */
  public static final int STREAM_TYPE = 0x2C;

  /** The ticks a second of a PTS. */
  public static final long TIMESCALE = 90_000;

  static final int TABLE_ID = 0x09;
  private static final int EXTENSION_DESCRIPTOR = 0x3F;
  private static final int GREEN_EXTENSION = 0x07;

  private TsCodec() {}

  /** Returns the green extension descriptor, with its tag and length. */
  public static byte[] encodeDescriptor(Variants variants) {
    byte[] limits = PayloadCodec.TS.encodeLimits(variants);
    return ByteBuffer.allocate(3 + limits.length)
        .put((byte) EXTENSION_DESCRIPTOR)
        .put((byte) (1 + limits.length))
        .put((byte) GREEN_EXTENSION)
        .put(limits)
        .array();
  }

  /**
   * Reads a green extension descriptor, from its tag on.
   *
   * @throws GreenMetadataException if it is another descriptor, or cut off
   */
  public static Variants decodeDescriptor(byte[] descriptor) throws GreenMetadataException {
    if (!isGreenDescriptor(descriptor) || 2 + (descriptor[1] & 0xFF) > descriptor.length) {
      throw new GreenMetadataException("not a whole green extension descriptor", 0);
    }
    return PayloadCodec.TS.decodeLimits(ByteBuffer.wrap(descriptor, 3, (descriptor[1] & 0xFF) - 1));
  }

  /** Returns the section for a sample whose time is its picture's PTS; only 33 bits are kept. */
  public static byte[] encodeSection(Sample sample) {
    byte[] unit = PayloadCodec.TS.encodeUnit(sample);
    ByteBuffer section = ByteBuffer.allocate(3 + 5 + unit.length + 4);
    section.put((byte) TABLE_ID).putShort((short) 0x3000);
    long pts = sample.time();
    section
        .put((byte) (0x21 | ((pts >> 29) & 0x0E)))
        .putShort((short) ((pts >> 14) | 1))
        .putShort((short) ((pts << 1) | 1));
    return Sections.seal(section.put(unit).array());
  }

  /**
   * Reads a section, from its {@code table_id} to its CRC. The sample's time is the 33-bit PTS.
   *
   * @throws GreenMetadataException if it is another section, or damaged
   */
  public static Sample decodeSection(byte[] section, Variants variants)
      throws GreenMetadataException {
    if (section.length < 12
        || section[0] != TABLE_ID
        || Sections.size(section, 0) != section.length) {
      throw new GreenMetadataException("not a whole green section", 0);
    }
    if (!Sections.isIntact(section)) {
      throw new GreenMetadataException("the section's CRC is wrong", section.length - 4L);
    }
    return PayloadCodec.TS.decodeUnit(
        ByteBuffer.wrap(section, 8, section.length - 12), variants, Packets.timestamp(section, 3));
  }

  static boolean isGreenDescriptor(byte[] descriptor) {
    return descriptor.length >= 3
        && descriptor[0] == EXTENSION_DESCRIPTOR
        && descriptor[1] != 0
        && descriptor[2] == GREEN_EXTENSION;
  }
}
