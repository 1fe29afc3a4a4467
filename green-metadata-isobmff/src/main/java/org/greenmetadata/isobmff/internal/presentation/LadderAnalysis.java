package org.greenmetadata.isobmff.internal.presentation;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.greenmetadata.MetadataSet;
import org.greenmetadata.OperatingPoint;
import org.greenmetadata.Sample;
import org.greenmetadata.Timeline;
import org.greenmetadata.generate.FrameMeter;
import org.greenmetadata.generate.GeneratorSettings;
import org.greenmetadata.generate.MeasuredFrame;
import org.greenmetadata.generate.MetadataGenerator;
import org.greenmetadata.generate.WorstFrames;
import org.greenmetadata.picture.Histogram;
import org.jspecify.annotations.Nullable;

/**
 * Generates one timeline for several encodings of the same pictures. Floors are the highest of all,
 * values change only where all have a frame, and a sample states the lowest of their PSNRs.
 */
final class LadderAnalysis {
  private static final long SAME_TIME = Run.SAME_TIME;

  /** Encodings whose frames never coincide still get a change this often. */
  private static final long LONGEST_CELL = Run.SHORTEST_GAP;

  private final MetadataGenerator generator;
  private final FrameMeter meter;
  private final WorstOfLadder worst;
  private final ArrayDeque<Cell> cells = new ArrayDeque<>();
  private final Timeline.Builder samples;
  private final Map<Integer, Timeline.Builder> ownSamples = new HashMap<>();
  private @Nullable Cell openCell;
  private @Nullable Sample open;

  /**
   * The frames of all encodings from one time at which values may change to the next. The generator
   * gets them pooled, as one frame.
   *
   * @param byPosition each encoding's frames, pooled
   * @param shown each of those frames, and those from before that are still shown
   */
  private record Cell(
      long time, Map<Integer, MeasuredFrame> byPosition, List<MeasuredFrame> shown) {}

  private record Shown(long time, MeasuredFrame frame) {}

  /** The encodings at these positions also get a timeline that states their own PSNRs. */
  LadderAnalysis(GeneratorSettings settings, Set<Integer> withOwnPsnrs) {
    withOwnPsnrs.forEach(
        position -> ownSamples.put(position, Timeline.builder(settings.format(Run.NANOS))));
    this.meter = new FrameMeter(settings);
    this.worst = new WorstOfLadder(settings);
    this.samples = Timeline.builder(settings.format(Run.NANOS));
    this.generator = new MetadataGenerator(settings, Run.NANOS, this::restate);
  }

  /** Takes all frames of one stretch. */
  void add(List<Encoding> encodings) throws IOException {
    Map<Encoding, Shown> showing = new LinkedHashMap<>();
    for (Encoding next = earliest(encodings); next != null; next = earliest(encodings)) {
      long time = next.nextTime();
      // An encoding whose run has ended still shows its last frame for a while.
      showing
          .entrySet()
          .removeIf(
              entry ->
                  (entry.getKey().nextTime() == Encoding.ENDED || entry.getKey().startsRun())
                      && time - entry.getValue().time >= LONGEST_CELL);
      boolean common =
          showing.keySet().stream().allMatch(other -> other.nextTime() <= time + SAME_TIME);
      Cell cell = openCell;
      if (cell == null
          || (time > cell.time + SAME_TIME && (common || time - cell.time >= LONGEST_CELL))) {
        submit(cell);
        cell = new Cell(time, new HashMap<>(), new ArrayList<>());
        openCell = cell;
        if (!common) {
          for (Shown earlier : showing.values()) {
            cell.shown.add(earlier.frame());
          }
        }
      }
      // A measure may skip frames by their index, but never index 0. The encodings' frames are not
      // one sequence, so each is given that index.
      MeasuredFrame frame =
          next.isMeasurable() ? meter.measure(0, next.picture()) : MeasuredFrame.UNMEASURED;
      cell.byPosition.merge(next.position(), frame, MeasuredFrame::plus);
      cell.shown.add(frame);
      showing.put(next, new Shown(time, frame));
      next.advance();
    }
  }

  /** After {@link #finish}, returns the same clip levels with each encoding's own PSNRs. */
  Map<Integer, Timeline> ownTimelines(long endTime) {
    Map<Integer, Timeline> timelines = new HashMap<>();
    ownSamples.forEach((position, own) -> timelines.put(position, own.build(endTime)));
    return timelines;
  }

  /** Returns figures that are complete after {@link #finish}. */
  WorstFrames worstFrames() {
    return worst;
  }

  /** Ends the last stretch, and returns the timeline with the lowest PSNRs of all encodings. */
  Timeline finish(long endTime) {
    submit(openCell);
    generator.finish();
    closeSample(Long.MAX_VALUE);
    return samples.build(endTime);
  }

  /**
   * Returns the encoding with the next frame. Of frames at the same instant, the first encoding's
   * comes first.
   */
  private static @Nullable Encoding earliest(List<Encoding> encodings) {
    Encoding best = null;
    for (Encoding encoding : encodings) {
      long time = encoding.nextTime();
      if (time != Encoding.ENDED && (best == null || time < best.nextTime() - SAME_TIME)) {
        best = encoding;
      }
    }
    return best;
  }

  private void submit(@Nullable Cell cell) {
    if (cell != null) {
      cells.add(cell);
      generator.add(cell.time, cell.shown.stream().reduce(MeasuredFrame::plus).get());
    }
  }

  private void restate(Sample next) {
    closeSample(next.time());
    open = next;
  }

  private void closeSample(long end) {
    if (open == null) {
      return;
    }
    Map<Integer, Histogram> pooled = new HashMap<>();
    while (!cells.isEmpty() && cells.element().time < end) {
      Cell cell = cells.remove();
      cell.byPosition.forEach(
          (position, frame) -> pooled.merge(position, frame.histogram(), Histogram::plus));
      for (MeasuredFrame frame : cell.shown) {
        worst.add(frame.histogram(), open);
      }
    }
    samples.add(withLowestPsnrs(open, pooled.values()));
    for (Map.Entry<Integer, Timeline.Builder> own : ownSamples.entrySet()) {
      Histogram itsFrames = pooled.get(own.getKey());
      own.getValue()
          .add(withLowestPsnrs(open, itsFrames == null ? pooled.values() : List.of(itsFrames)));
    }
  }

  private static Sample withLowestPsnrs(Sample sample, Collection<Histogram> histograms) {
    return new Sample(
        sample.time(),
        sample.sets().stream()
            .map(set -> withLowestPsnrs(set, histograms))
            .collect(Collectors.toList()));
  }

  private static MetadataSet withLowestPsnrs(MetadataSet set, Collection<Histogram> histograms) {
    List<OperatingPoint> points = new ArrayList<>();
    for (OperatingPoint point : set.points()) {
      double lowest =
          histograms.stream()
              .mapToDouble(histogram -> histogram.psnr(point.clipLevel()))
              .reduce(OperatingPoint.LOSSLESS, Math::min);
      points.add(new OperatingPoint(point.clipLevel(), (int) Math.round(lowest)));
    }
    MetadataSet restated = MetadataSet.of(set.clipLevel(0), points);
    return set.window().map(restated::withWindow).orElse(restated);
  }
}
