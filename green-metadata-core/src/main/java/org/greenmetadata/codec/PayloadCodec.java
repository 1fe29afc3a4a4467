package org.greenmetadata.codec;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.greenmetadata.ContrastWindow;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.MetadataSet;
import org.greenmetadata.OperatingPoint;
import org.greenmetadata.Sample;
import org.greenmetadata.Variants;

/**
 * Encodes and decodes the two binary structures of Green Metadata: the <em>unit</em>, which holds
 * one sample's clip levels, PSNRs and contrast windows, and the <em>limits list</em>, which holds a
 * stream's variants. MP4 and MPEG-2 TS differ only in the reserved bits that are written; reading
 * ignores those. Thread-safe.
 */
public enum PayloadCodec {
  /** For an MP4 track: writes reserved bits as zeros. */
  MP4(0x00),
  /** For a transport stream's sections and descriptor: writes reserved bits as ones. */
  TS(0xFF);

  private final int reserved;

  PayloadCodec(int reserved) {
    this.reserved = reserved;
  }

  /**
   * Encodes a sample's sets as a unit.
   *
   * @param sample its time is not part of the unit; the container carries that
   * @return the unit's bytes
   */
  public byte[] encodeUnit(Sample sample) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write((sample.sets().get(0).levelCount() << 4) | (reserved & 0x0F));
    for (MetadataSet set : sample.sets()) {
      out.write(set.window().map(ContrastWindow::lower).orElse(0));
      set.window().ifPresent(window -> out.write(window.upper()));
      out.write(set.clipLevel(0));
      for (int level = 1; level <= set.levelCount(); level++) {
        out.write(set.clipLevel(level));
        out.write(set.psnr(level));
      }
    }
    return out.toByteArray();
  }

  /**
   * Decodes a unit.
   *
   * @param unit holds exactly one unit from its position to its limit, and is consumed
   * @param variants the stream's variants, which give the number of sets
   * @param time the time to give the sample, in ticks
   * @return the sample
   * @throws GreenMetadataException if the unit is cut off, too long or without quality levels, or
   *     there are no variants
   */
  public Sample decodeUnit(ByteBuffer unit, Variants variants, long time)
      throws GreenMetadataException {
    int levels = next(unit) >> 4;
    if (levels == 0 || variants.size() == 0) {
      throw new GreenMetadataException(
          levels == 0 ? "a unit has no quality levels" : "the stream lists no variants",
          unit.position() - 1L);
    }
    MetadataSet[] sets = new MetadataSet[variants.size()];
    OperatingPoint[] points = new OperatingPoint[levels];
    for (int variant = 0; variant < sets.length; variant++) {
      int lower = next(unit);
      int upper = lower > 0 ? next(unit) : 0;
      int lossless = next(unit);
      for (int i = 0; i < levels; i++) {
        points[i] = new OperatingPoint(next(unit), next(unit));
      }
      MetadataSet set = MetadataSet.of(lossless, Arrays.asList(points));
      sets[variant] = lower > 0 ? set.withWindow(new ContrastWindow(lower, upper)) : set;
    }
    if (unit.hasRemaining()) {
      throw new GreenMetadataException(
          "a unit has " + unit.remaining() + " bytes more than its syntax", unit.position());
    }
    return new Sample(time, List.of(sets));
  }

  /**
   * Encodes a stream's variants as a limits list.
   *
   * @param variants the intervals and variations
   * @return 2 to 14 bytes
   */
  public byte[] encodeLimits(Variants variants) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    for (List<Integer> list : List.of(variants.intervalsMillis(), variants.variations())) {
      out.write((list.size() << 6) | (reserved & 0x3F));
      for (int value : list) {
        out.write(value >> 8);
        out.write(value);
      }
    }
    return out.toByteArray();
  }

  /**
   * Decodes a limits list.
   *
   * @param bytes positioned at the list; the position is left after it
   * @return the variants, which may be none
   * @throws GreenMetadataException if the list is cut off
   */
  public Variants decodeLimits(ByteBuffer bytes) throws GreenMetadataException {
    return new Variants(nextList(bytes), nextList(bytes));
  }

  private static List<Integer> nextList(ByteBuffer bytes) throws GreenMetadataException {
    List<Integer> values = new ArrayList<>();
    for (int count = next(bytes) >> 6; count > 0; count--) {
      values.add((next(bytes) << 8) | next(bytes));
    }
    return values;
  }

  private static int next(ByteBuffer bytes) throws GreenMetadataException {
    if (!bytes.hasRemaining()) {
      throw new GreenMetadataException(
          "the metadata ends before its syntax does", bytes.position());
    }
    return bytes.get() & 0xFF;
  }
}
