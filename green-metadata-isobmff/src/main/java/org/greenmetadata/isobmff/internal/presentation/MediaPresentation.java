package org.greenmetadata.isobmff.internal.presentation;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.Timeline;
import org.greenmetadata.internal.LongList;
import org.greenmetadata.internal.Text;
import org.greenmetadata.internal.Ticks;
import org.greenmetadata.internal.carriage.Shifts;

/**
 * Where the pictures of an HLS or DASH presentation lie in time. Times are nanoseconds on the
 * presentation's clock, which all renditions share.
 *
 * @param stretches in order of time
 * @param start the presentation time at which a source video or given metadata starts
 * @param end when the last picture ends
 */
public record MediaPresentation(List<Stretch> stretches, long start, long end) {
  /** How far two lengths of one film may differ: packagers round, and the sound may last longer. */
  private static final long LENGTH_SLACK = Run.NANOS / 2;

  /**
   * A DASH period, or what lies between two HLS discontinuities. It lasts until the next one
   * starts.
   *
   * @param sourceStart when it starts in the film that the presentation was cut from. A playlist's
   *     rounded durations can leave holes between stretches, which the film does not have.
   * @param runs the runs of all renditions, each rendition's in order of time; empty if the stretch
   *     has no video
   */
  public record Stretch(long start, long sourceStart, List<Run> runs) {}

  /** Returns all runs, stretch by stretch. */
  public Stream<Run> runs() {
    return stretches.stream().flatMap(stretch -> stretch.runs().stream());
  }

  /**
   * Returns the runs of the renditions at one {@linkplain Rendition#position position}, in order of
   * time.
   */
  public List<Run> runsAt(int position) {
    return runs().filter(run -> run.rendition.position == position).collect(Collectors.toList());
  }

  /**
   * Moves a film's metadata onto the presentation's clock. Metadata as long as the source film is
   * moved stretch by stretch, over the holes between them. Metadata as long as the presentation
   * with those holes is moved as a whole.
   *
   * @throws GreenMetadataException if its length shows that it is another film's
   */
  public Timeline align(Timeline metadata) throws GreenMetadataException {
    long first = Ticks.rescale(metadata.startTime(), metadata.format().timescale(), Run.NANOS);
    Timeline aligned = Shifts.moved(metadata, Run.NANOS, start - first);
    Stretch last = stretches.get(stretches.size() - 1);
    long sourceEnd = end - last.start() + last.sourceStart();
    if (Math.abs(aligned.endTime() - sourceEnd) < Math.abs(aligned.endTime() - end)) {
      long[] starts = stretches.stream().mapToLong(Stretch::sourceStart).toArray();
      aligned =
          Shifts.retimed(
              aligned,
              Run.NANOS,
              time -> {
                Stretch stretch =
                    stretches.get(Math.max(0, LongList.floorIndex(starts, time + Run.SAME_TIME)));
                return time - stretch.sourceStart() + stretch.start();
              });
    }
    checkEnd("the metadata", aligned.endTime());
    return aligned;
  }

  /** Refuses a source video or metadata that does not end when the presentation does. */
  void checkEnd(String name, long itsEnd) throws GreenMetadataException {
    if (Math.abs(itsEnd - end) > LENGTH_SLACK) {
      throw new GreenMetadataException(
          Text.format(
              "%s lasts %.3f s, but the presentation %.3f s",
              name, (itsEnd - start) / 1e9, (end - start) / 1e9));
    }
  }
}
