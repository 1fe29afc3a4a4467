package org.greenmetadata.ts;

import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.Sample;
import org.greenmetadata.Variants;
import org.greenmetadata.ts.internal.packets.GreenSyntax;
import org.greenmetadata.ts.internal.packets.Timestamps;

/**
 * The green descriptor and section, for people who have their own muxer or demuxer. Thread-safe.
 */
public final class TsCodec {
  /** The {@code stream_type} of a Green Metadata stream. */
  public static final int STREAM_TYPE = GreenSyntax.STREAM_TYPE;

  /** The ticks a second of a PTS. */
  public static final long TIMESCALE = Timestamps.TIMESCALE;

  private TsCodec() {}

  /** Returns the green extension descriptor, with its tag and length. */
  public static byte[] encodeDescriptor(Variants variants) {
    return GreenSyntax.encodeDescriptor(variants);
  }

  /**
   * Reads a green extension descriptor, from its tag on.
   *
   * @throws GreenMetadataException if it is another descriptor, or cut off
   */
  public static Variants decodeDescriptor(byte[] descriptor) throws GreenMetadataException {
    return GreenSyntax.decodeDescriptor(descriptor);
  }

  /** Returns the section for a sample whose time is its picture's PTS; only 33 bits are kept. */
  public static byte[] encodeSection(Sample sample) {
    return GreenSyntax.encodeSection(sample);
  }

  /**
   * Reads a section, from its {@code table_id} to its CRC. The sample's time is the 33-bit PTS.
   *
   * @throws GreenMetadataException if it is another section, or damaged
   */
  public static Sample decodeSection(byte[] section, Variants variants)
      throws GreenMetadataException {
    return GreenSyntax.decodeSection(section, variants);
  }
}
