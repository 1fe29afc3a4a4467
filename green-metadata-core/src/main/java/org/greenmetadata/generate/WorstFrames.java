package org.greenmetadata.generate;

/** How the worst frames of a video fare under its metadata, which only states means. */
public interface WorstFrames {
  /**
   * Returns the PSNR in dB of the worst frame at a level of one variant; infinite if none clips.
   */
  double worstPsnr(int variant, int level);

  /**
   * Returns the least share of their light, 0 to 1, that any frame's highlights keep at a level of
   * one variant.
   */
  double worstHighlights(int variant, int level);
}
