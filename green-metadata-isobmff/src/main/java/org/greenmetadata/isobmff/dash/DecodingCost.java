package org.greenmetadata.isobmff.dash;

/** Estimates the work of decoding a segment. Only ratios are stored, so any unit will do. */
@FunctionalInterface
public interface DecodingCost {
  /** Nanoseconds of software H.264 decoding, from a fit that docs/dash.md describes. */
  DecodingCost DEFAULT = (codecs, pixels, bytes) -> 1.4 * pixels + 140.0 * bytes;

  /**
   * Returns a positive cost.
   *
   * @param codecs the representation's {@code codecs} attribute
   * @param pixels the sum over the segment's frames of width times height
   * @param bytes the segment's size
   */
  double of(String codecs, long pixels, long bytes);
}
