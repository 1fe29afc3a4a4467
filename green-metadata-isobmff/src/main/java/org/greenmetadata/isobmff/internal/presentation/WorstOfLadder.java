package org.greenmetadata.isobmff.internal.presentation;

import java.util.Arrays;
import org.greenmetadata.Sample;
import org.greenmetadata.generate.GeneratorSettings;
import org.greenmetadata.generate.WorstFrames;
import org.greenmetadata.picture.Histogram;

/**
 * Tracks, for each variant of display limits and each quality level, the worst values in any frame
 * of any rendition: the PSNR in dB, and the share of their light that highlights keep. The
 * generator cannot report these, since it sees the renditions' histograms added together.
 */
final class WorstOfLadder implements WorstFrames {
  private final double[][] psnrs;
  private final double[][] highlights;

  WorstOfLadder(GeneratorSettings settings) {
    psnrs = new double[settings.variants().size()][settings.levelCount() + 1];
    highlights = new double[psnrs.length][psnrs[0].length];
    for (int variant = 0; variant < psnrs.length; variant++) {
      Arrays.fill(psnrs[variant], Double.POSITIVE_INFINITY);
      Arrays.fill(highlights[variant], 1);
    }
  }

  /** Counts a frame, dimmed to the clip levels of the sample that covers it. */
  void add(Histogram frame, Sample sample) {
    for (int variant = 0; variant < psnrs.length; variant++) {
      for (int level = 0; level < psnrs[variant].length; level++) {
        int clipLevel = sample.sets().get(variant).clipLevel(level);
        psnrs[variant][level] = Math.min(psnrs[variant][level], frame.psnr(clipLevel));
        highlights[variant][level] =
            Math.min(highlights[variant][level], frame.highlightShare(clipLevel));
      }
    }
  }

  @Override
  public double worstPsnr(int variant, int level) {
    return psnrs[variant][level];
  }

  @Override
  public double worstHighlights(int variant, int level) {
    return highlights[variant][level];
  }
}
