package org.greenmetadata.isobmff.dash;

/**
 * Estimates the work of decoding a video segment, for the decoder power indication ({@code depi})
 * tracks. Only ratios between costs are stored, so any unit will do.
 */
@FunctionalInterface
public interface DecodingCost {
  /**
   * Nanoseconds of software H.264 decoding, whatever the codec: 1.4 for each pixel and 140 for each
   * byte. The weights are a fit to FFmpeg's decoder, which docs/dash.md describes.
   */
  DecodingCost DEFAULT = (codecs, pixels, bytes) -> 1.4 * pixels + 140.0 * bytes;

  /**
   * Estimates the work of decoding one segment.
   *
   * @param codecs the representation's {@code codecs} attribute, or "" if it has none
   * @param pixels the sum over the segment's frames of width times height
   * @param bytes the segment's size
   * @return a cost above 0 and at most 1e200
   */
  double of(String codecs, long pixels, long bytes);
}
