package org.greenmetadata.isobmff.internal.dash;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.MetadataSet;
import org.greenmetadata.OperatingPoint;
import org.greenmetadata.Sample;
import org.greenmetadata.Timeline;

/**
 * Encodes and decodes the samples of DASH's power indication tracks, which let a player estimate a
 * segment's energy before it fetches the segment.
 */
public final class Indications {
  /** The sample entry of the display power indication: a segment's mean clip levels and PSNRs. */
  public static final String DISPLAY = "dipi";

  /** The sample entry of the decoder power indication: a segment's {@link Reduction}. */
  public static final String DECODER = "depi";

  /**
   * How much less work a segment is to decode, in per cent.
   *
   * @param fromMost than the most demanding representation at that time
   * @param fromPrevious than the same representation's previous segment; negative if it is more
   */
  public record Reduction(int fromMost, int fromPrevious) {}

  private Indications() {}

  /**
   * Writes the number of levels in the top four bits of a byte, the lossless clip level, and then
   * each level's clip level and PSNR.
   */
  static byte[] encodeDisplay(MetadataSet set) {
    ByteBuffer out =
        ByteBuffer.allocate(2 + 2 * set.levelCount())
            .put((byte) (set.levelCount() << 4))
            .put((byte) set.clipLevel(0));
    set.points().forEach(point -> out.put((byte) point.clipLevel()).put((byte) point.psnr()));
    return out.array();
  }

  public static MetadataSet decodeDisplay(ByteBuffer bytes) throws GreenMetadataException {
    int levels = (bytes.get() >> 4) & 0xF;
    if (levels == 0 || bytes.remaining() != 1 + 2 * levels) {
      throw new GreenMetadataException("a dipi sample has the wrong size", 0);
    }
    int lossless = bytes.get() & 0xFF;
    List<OperatingPoint> points = new ArrayList<>();
    while (bytes.hasRemaining()) {
      points.add(new OperatingPoint(bytes.get() & 0xFF, bytes.get() & 0xFF));
    }
    return MetadataSet.of(lossless, points);
  }

  static byte[] encodeDecoder(Reduction reduction) {
    return ByteBuffer.allocate(3)
        .put((byte) reduction.fromMost())
        .putShort((short) reduction.fromPrevious())
        .array();
  }

  public static Reduction decodeDecoder(ByteBuffer bytes) throws GreenMetadataException {
    if (bytes.remaining() != 3) {
      throw new GreenMetadataException("a depi sample has the wrong size", 0);
    }
    return new Reduction(bytes.get() & 0xFF, bytes.getShort());
  }

  /**
   * Returns the dipi value for a part of a timeline: each level's mean clip level over time, and
   * the PSNR of its mean squared error. Only the first variant of display limits counts.
   */
  static MetadataSet average(Timeline part) {
    int levels = part.samples().get(0).sets().get(0).levelCount();
    double[] clipLevels = new double[levels + 1];
    double[] errors = new double[levels + 1];
    for (int i = 0; i < part.samples().size(); i++) {
      Sample sample = part.samples().get(i);
      long end = i + 1 < part.samples().size() ? part.samples().get(i + 1).time() : part.endTime();
      double share = (double) (end - sample.time()) / (part.endTime() - part.startTime());
      for (int level = 0; level <= levels; level++) {
        clipLevels[level] += share * sample.sets().get(0).clipLevel(level);
        errors[level] += share * Math.pow(10, -sample.sets().get(0).psnr(level) / 10.0);
      }
    }
    List<OperatingPoint> points = new ArrayList<>();
    for (int level = 1; level <= levels; level++) {
      points.add(
          new OperatingPoint(
              (int) Math.round(clipLevels[level]),
              (int) Math.round(-10 * Math.log10(errors[level]))));
    }
    return MetadataSet.of((int) Math.round(clipLevels[0]), points);
  }
}
