package org.greenmetadata.ts;

import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.Sample;
import org.greenmetadata.Variants;
import org.greenmetadata.ts.internal.packets.GreenSyntax;
import org.greenmetadata.ts.internal.packets.Timestamps;

/**
 * Encodes and decodes the two structures that carry Green Metadata in an MPEG-2 transport stream:
 * the green extension descriptor of the PMT, and the green section. It is for programs that have
 * their own muxer or demuxer. Thread-safe.
 */
public final class TsCodec {
  /** The {@code stream_type} of a Green Metadata stream. */
  public static final int STREAM_TYPE = GreenSyntax.STREAM_TYPE;

  /** The ticks per second of a presentation timestamp (PTS): 90,000. */
  public static final long TIMESCALE = Timestamps.TIMESCALE;

  private TsCodec() {}

  /**
   * Encodes the green extension descriptor, which belongs in the metadata stream's PMT entry.
   *
   * @param variants the display limits for which each sample has a set
   * @return the descriptor, including its tag and length
   */
  public static byte[] encodeDescriptor(Variants variants) {
    return GreenSyntax.encodeDescriptor(variants);
  }

  /**
   * Decodes a green extension descriptor.
   *
   * @param descriptor the descriptor, starting with its tag
   * @return the display limits for which each sample has a set
   * @throws GreenMetadataException if the bytes are another descriptor, or are cut off
   */
  public static Variants decodeDescriptor(byte[] descriptor) throws GreenMetadataException {
    return GreenSyntax.decodeDescriptor(descriptor);
  }

  /**
   * Encodes a sample as a green section.
   *
   * @param sample a sample whose time is its picture's PTS in 90 kHz ticks; the low 33 bits are
   *     kept
   * @return the section, from its {@code table_id} to its CRC
   */
  public static byte[] encodeSection(Sample sample) {
    return GreenSyntax.encodeSection(sample);
  }

  /**
   * Decodes a green section.
   *
   * @param section the section, from its {@code table_id} to its CRC
   * @param variants the result of {@link #decodeDescriptor} for the same stream
   * @return the sample, whose time is the 33-bit PTS in 90 kHz ticks
   * @throws GreenMetadataException if the bytes are another section, fail the CRC, or do not hold
   *     one set for each variant
   */
  public static Sample decodeSection(byte[] section, Variants variants)
      throws GreenMetadataException {
    return GreenSyntax.decodeSection(section, variants);
  }
}
