package org.greenmetadata.generate;

/**
 * The quality of a video's worst frames under its metadata. The metadata itself states only
 * averages over each sample.
 */
public interface WorstFrames {
  /**
   * Returns the quality of the worst frame.
   *
   * @param variant the index of the display limits, from 0
   * @param level the quality level, from 0 (lossless) to the metadata's last
   * @return the lowest PSNR of any frame in dB; infinite if no pixel clips
   */
  double worstPsnr(int variant, int level);

  /**
   * Returns how much of their light the most clipped highlights keep.
   *
   * @param variant the index of the display limits, from 0
   * @param level the quality level, from 0 (lossless) to the metadata's last
   * @return the lowest share in any frame, 0 to 1
   */
  double worstHighlights(int variant, int level);
}
