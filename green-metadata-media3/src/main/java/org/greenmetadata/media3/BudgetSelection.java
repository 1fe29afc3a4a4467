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
 * A video track selection that keeps DASH within an {@link EnergyBudget}. It follows a {@link
 * StreamSelector}'s plan, but never exceeds the bitrate that Media3's adaptive selection would
 * pick. That selection also decides until there is a plan. Plans are made on a worker thread.
 */
final class BudgetSelection extends ForwardingTrackSelection {
  /** A segment's start in the manifest and in its metadata may be rounded differently. */
  private static final long SLACK_MICROS = 10_000;

  private final EnergyBudget budget;

  /**
   * The dimming's quality level for each fetched segment, by the segment's start in the period in
   * microseconds. The level is empty if the segment was chosen without a plan.
   */
  private final TreeMap<Long, OptionalInt> levels = new TreeMap<>();

  private final AtomicBoolean planning = new AtomicBoolean();

  /**
   * The planned choice for each segment, by the segment's start in the presentation in
   * microseconds.
   */
  private volatile NavigableMap<Long, Choice> plan = new TreeMap<>();

  private @Nullable TaggingPeriod period;
  private @Nullable Executor workers;
  private int plannedIndex = C.INDEX_UNSET;

  BudgetSelection(ExoTrackSelection adaptive, EnergyBudget budget) {
    super(adaptive);
    this.budget = budget;
  }

  /** Connects this selection to the period that has its metadata, and to the threads that plan. */
  void bind(TaggingPeriod boundPeriod, Executor executor) {
    period = boundPeriod;
    workers = executor;
  }

  /** Returns the dimming's quality level that was planned for the frame at a time in the period. */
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
    plannedIndex = C.INDEX_UNSET;
    ItemMetadata metadata = period == null ? null : period.metadata();
    if (period == null || metadata == null || metadata.segments().isEmpty()) {
      return;
    }
    long next = positionUs + bufferedUs;
    long maxBitrate =
        super.getSelectedFormat().bitrate < 0 ? Long.MAX_VALUE : super.getSelectedFormat().bitrate;
    replan(metadata.segments(), period.presentationStartMicros + positionUs, maxBitrate);
    Map.Entry<Long, Choice> choice =
        plan.floorEntry(period.presentationStartMicros + next + SLACK_MICROS);
    for (int i = 0; choice != null && i < length(); i++) {
      if (choice.getValue().rendition().id().equals(getFormat(i).id)
          && getFormat(i).bitrate <= maxBitrate
          && !isTrackExcluded(i, SystemClock.elapsedRealtime())) {
        plannedIndex = i;
      }
    }
    long start = choice == null ? next : choice.getKey() - period.presentationStartMicros;
    levels.tailMap(start).clear();
    levels.put(
        start, choice == null ? OptionalInt.empty() : OptionalInt.of(choice.getValue().level()));
  }

  @Override
  public int getSelectedIndex() {
    return plannedIndex == C.INDEX_UNSET ? super.getSelectedIndex() : plannedIndex;
  }

  @Override
  public Format getSelectedFormat() {
    return getFormat(getSelectedIndex());
  }

  @Override
  public int getSelectedIndexInTrackGroup() {
    return getIndexInTrackGroup(getSelectedIndex());
  }

  /**
   * Keeps all buffered segments while a plan is followed. Media3 would otherwise fetch them again
   * in the best quality that the network allows.
   */
  @Override
  public int evaluateQueueSize(long positionUs, List<? extends MediaChunk> queue) {
    return plannedIndex == C.INDEX_UNSET
        ? super.evaluateQueueSize(positionUs, queue)
        : queue.size();
  }

  /**
   * Starts a new plan, unless one is being made. The plan begins at the segment on screen, because
   * the energy to play the buffered segments has not been spent yet.
   */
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
      // If no plan fits the budget, the cheapest choice plays longest.
      choices.put(
          Math.round(1e6 * segment.startSeconds()),
          best.isPresent()
              ? best.get().get(i)
              : budget.selector().choices(segment, Long.MAX_VALUE).get(0));
    }
    return choices;
  }
}
