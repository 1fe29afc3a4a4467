package org.greenmetadata.streaming;

import java.util.List;
import org.greenmetadata.MetadataSet;
import org.greenmetadata.internal.Checks;

/**
 * One segment of an adaptive stream, with the encodings and dimming levels that a player can choose
 * from. Immutable.
 *
 * @param startSeconds when it starts in the presentation
 * @param seconds how long it lasts
 * @param renditions its encodings, at least one
 * @param display the clip level and PSNR of each Green Metadata quality level, averaged over the
 *     segment
 */
public record Segment(
    double startSeconds, double seconds, List<Rendition> renditions, MetadataSet display) {
  /**
   * Creates a segment, with a copy of the list.
   *
   * @param startSeconds when it starts in the presentation
   * @param seconds its duration, 10<sup>-9</sup> to 10<sup>12</sup>
   * @param renditions at least one
   * @param display the averaged quality levels
   * @throws IllegalArgumentException if the duration is out of range, or there is no rendition
   */
  public Segment {
    Checks.real("a segment's duration", seconds, 1e-9, 1e12);
    renditions = List.copyOf(renditions);
    Checks.range("the number of renditions", renditions.size(), 1, Integer.MAX_VALUE);
  }
}
