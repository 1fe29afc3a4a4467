package org.greenmetadata.streaming;

import java.util.List;
import org.greenmetadata.MetadataSet;
import org.greenmetadata.internal.Checks;

/**
 * The choices for one stretch of a presentation. Immutable.
 *
 * @param startSeconds when it starts in the presentation
 * @param seconds how long it lasts
 * @param renditions its encodings, at least one
 * @param display the clip level and PSNR of each display level, averaged over the segment
 */
public record Segment(
    double startSeconds, double seconds, List<Rendition> renditions, MetadataSet display) {
  /** Copies and checks the values. */
  public Segment {
    Checks.real("a segment's duration", seconds, 1e-9, 1e12);
    renditions = List.copyOf(renditions);
    Checks.range("the number of renditions", renditions.size(), 1, Integer.MAX_VALUE);
  }
}
