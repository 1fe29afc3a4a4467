package org.greenmetadata.media3;

import android.os.SystemClock;
import androidx.media3.common.C;
import androidx.media3.common.Format;
import androidx.media3.exoplayer.source.chunk.MediaChunk;
import androidx.media3.exoplayer.source.chunk.MediaChunkIterator;
import androidx.media3.exoplayer.trackselection.ExoTrackSelection;
import androidx.media3.exoplayer.trackselection.ForwardingTrackSelection;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import org.greenmetadata.media3.ItemLookup.ItemMetadata;
import org.greenmetadata.streaming.Choice;
import org.greenmetadata.streaming.Segment;
import org.greenmetadata.streaming.StreamSelector;
import org.jspecify.annotations.Nullable;

/**
 * Follows a {@link StreamSelector}'s plan, within the bandwidth that Media3's own selection would
 * use. Until there is a plan, that selection decides. Plans are made off the playback thread.
 */
final class BudgetSelection extends ForwardingTrackSelection {
  /** A segment's start in the manifest and in its metadata may be rounded differently. */
  private static final long SLACK_MICROS = 10_000;

  private final Budget budget;

  /**
   * The level of each segment that was fetched, by its start in the period; nothing without a plan.
   */
  private final TreeMap<Long, OptionalInt> levels = new TreeMap<>();

  private final AtomicBoolean planning = new AtomicBoolean();

  /** By each segment's start in the presentation. */
  private volatile NavigableMap<Long, Choice> plan = new TreeMap<>();

  private @Nullable TaggingPeriod period;
  private @Nullable Executor workers;
  private int planned = C.INDEX_UNSET;

  BudgetSelection(ExoTrackSelection adaptive, Budget budget) {
    super(adaptive);
    this.budget = budget;
  }

  void bind(TaggingPeriod own, Executor executor) {
    period = own;
    workers = executor;
  }

  OptionalInt levelAt(long micros) {
    Map.Entry<Long, OptionalInt> level = levels.floorEntry(micros + SLACK_MICROS);
    return level == null ? OptionalInt.empty() : level.getValue();
  }

  @Override
  public void updateSelectedTrack(
      long positionUs,
      long bufferedUs,
      long availableUs,
      List<? extends MediaChunk> queue,
      MediaChunkIterator[] chunks) {
    super.updateSelectedTrack(positionUs, bufferedUs, availableUs, queue, chunks);
    planned = C.INDEX_UNSET;
    ItemMetadata found = period == null ? null : period.found();
    if (period == null || found == null || found.segments().isEmpty()) {
      return;
    }
    long next = positionUs + bufferedUs;
    long affordable =
        super.getSelectedFormat().bitrate < 0 ? Long.MAX_VALUE : super.getSelectedFormat().bitrate;
    replan(found.segments(), period.presentationStart + positionUs, affordable);
    Map.Entry<Long, Choice> choice =
        plan.floorEntry(period.presentationStart + next + SLACK_MICROS);
    for (int i = 0; choice != null && i < length(); i++) {
      if (choice.getValue().rendition().id().equals(getFormat(i).id)
          && getFormat(i).bitrate <= affordable
          && !isTrackExcluded(i, SystemClock.elapsedRealtime())) {
        planned = i;
      }
    }
    long start = choice == null ? next : choice.getKey() - period.presentationStart;
    levels.tailMap(start).clear();
    levels.put(
        start, choice == null ? OptionalInt.empty() : OptionalInt.of(choice.getValue().level()));
  }

  @Override
  public int getSelectedIndex() {
    return planned == C.INDEX_UNSET ? super.getSelectedIndex() : planned;
  }

  @Override
  public Format getSelectedFormat() {
    return getFormat(getSelectedIndex());
  }

  @Override
  public int getSelectedIndexInTrackGroup() {
    return getIndexInTrackGroup(getSelectedIndex());
  }

  /** Media3 would fetch buffered segments again at the quality that the network allows. */
  @Override
  public int evaluateQueueSize(long positionUs, List<? extends MediaChunk> queue) {
    return planned == C.INDEX_UNSET ? super.evaluateQueueSize(positionUs, queue) : queue.size();
  }

  /** Plans from the segment on screen, since the energy for buffered ones is still to be spent. */
  private void replan(List<Segment> segments, long fromMicros, long bitsPerSecond) {
    if (workers == null || !planning.compareAndSet(false, true)) {
      return;
    }
    try {
      workers.execute(
          () -> {
            try {
              plan = planFor(segments, fromMicros, bitsPerSecond);
            } finally {
              planning.set(false);
            }
          });
    } catch (RejectedExecutionException closed) {
      plan = new TreeMap<>();
      planning.set(false);
    }
  }

  private NavigableMap<Long, Choice> planFor(
      List<Segment> segments, long fromMicros, long bitsPerSecond) {
    List<Segment> remaining =
        segments.stream()
            .filter(segment -> 1e6 * (segment.startSeconds() + segment.seconds()) > fromMicros)
            .collect(Collectors.toList());
    double joules = budget.joules().getAsDouble();
    Optional<List<Choice>> best =
        budget
            .selector()
            .plan(remaining, joules > 0 ? Math.min(joules, Double.MAX_VALUE) : 0, bitsPerSecond);
    NavigableMap<Long, Choice> choices = new TreeMap<>();
    for (int i = 0; i < remaining.size(); i++) {
      Segment segment = remaining.get(i);
      // If nothing reaches the end, the cheapest gets furthest.
      choices.put(
          Math.round(1e6 * segment.startSeconds()),
          best.isPresent()
              ? best.get().get(i)
              : budget.selector().choices(segment, Long.MAX_VALUE).get(0));
    }
    return choices;
  }
}
