package org.greenmetadata.isobmff.internal.presentation;

import java.util.Arrays;
import org.greenmetadata.Sample;
import org.greenmetadata.generate.GeneratorSettings;
import org.greenmetadata.generate.WorstFrames;
import org.greenmetadata.picture.Histogram;

/**
 * The worst single frame of any encoding. The generator cannot tell, since it sees their frames
 * pooled.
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

  /** Takes a frame that is shown under a sample. */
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
