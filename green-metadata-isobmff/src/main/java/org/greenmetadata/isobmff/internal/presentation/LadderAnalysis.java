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
 * Generates one timeline of dimming for a bit-rate ladder: several encodings of the same pictures.
 * It dims only as far as every encoding allows, changes the clip levels only where all encodings
 * start a frame, and states in each sample the lowest of their PSNRs. Times are in nanoseconds.
 */
final class LadderAnalysis {
  /** Frame times that differ by no more than this count as the same instant. */
  private static final long SAME_TIME = Run.SAME_TIME;

  /** If the encodings' frames never start together, the clip levels may still change this often. */
  private static final long LONGEST_SLOT = Run.SHORTEST_GAP;

  private final MetadataGenerator generator;
  private final FrameMeter meter;
  private final WorstOfLadder worst;
  private final ArrayDeque<TimeSlot> slots = new ArrayDeque<>();
  private final Timeline.Builder samples;
  private final Map<Integer, Timeline.Builder> ownSamples = new HashMap<>();
  private @Nullable TimeSlot openSlot;
  private @Nullable Sample openSample;

  /**
   * The frames of all encodings from one time at which values may change to the next. The generator
   * gets their measurements added up, as one frame.
   *
   * @param byPosition the sum of each encoding's measurements, by its {@link FrameCursor#position}
   * @param shown each frame that starts in the slot, and earlier frames that are still on screen
   */
  private record TimeSlot(
      long time, Map<Integer, MeasuredFrame> byPosition, List<MeasuredFrame> shown) {}

  private record ShownFrame(long time, MeasuredFrame frame) {}

  /** The encodings at these positions also get a timeline that states their own PSNRs. */
  LadderAnalysis(GeneratorSettings settings, Set<Integer> withOwnPsnrs) {
    withOwnPsnrs.forEach(
        position -> ownSamples.put(position, Timeline.builder(settings.format(Run.NANOS))));
    this.meter = new FrameMeter(settings);
    this.worst = new WorstOfLadder(settings);
    this.samples = Timeline.builder(settings.format(Run.NANOS));
    this.generator = new MetadataGenerator(settings, Run.NANOS, this::startSample);
  }

  /** Measures all frames of one DASH period, or of the span between two HLS discontinuities. */
  void add(List<FrameCursor> encodings) throws IOException {
    Map<FrameCursor, ShownFrame> showing = new LinkedHashMap<>();
    for (FrameCursor next = earliest(encodings); next != null; next = earliest(encodings)) {
      long time = next.frameTime();
      // After an encoding's last frame before a gap or its end, that frame counts as on screen for
      // up to LONGEST_SLOT.
      showing
          .entrySet()
          .removeIf(
              entry ->
                  (entry.getKey().frameTime() == FrameCursor.ENDED || entry.getKey().startsRun())
                      && time - entry.getValue().time >= LONGEST_SLOT);
      boolean allStartAFrame =
          showing.keySet().stream().allMatch(other -> other.frameTime() <= time + SAME_TIME);
      TimeSlot slot = openSlot;
      if (slot == null
          || (time > slot.time + SAME_TIME
              && (allStartAFrame || time - slot.time >= LONGEST_SLOT))) {
        submit(slot);
        slot = new TimeSlot(time, new HashMap<>(), new ArrayList<>());
        openSlot = slot;
        if (!allStartAFrame) {
          for (ShownFrame earlier : showing.values()) {
            slot.shown.add(earlier.frame());
          }
        }
      }
      // A slow quality measure looks only at every nth frame, counted from index 0. The frames of
      // several encodings form no single sequence, so each gets index 0 and is always measured.
      MeasuredFrame frame =
          next.isMeasurable() ? meter.measure(0, next.picture()) : MeasuredFrame.UNMEASURED;
      slot.byPosition.merge(next.position(), frame, MeasuredFrame::plus);
      slot.shown.add(frame);
      showing.put(next, new ShownFrame(time, frame));
      next.advance();
    }
  }

  /** After {@link #finish}, returns the same clip levels with each encoding's own PSNRs. */
  Map<Integer, Timeline> ownTimelines(long endTime) {
    Map<Integer, Timeline> timelines = new HashMap<>();
    ownSamples.forEach((position, own) -> timelines.put(position, own.build(endTime)));
    return timelines;
  }

  /** Returns each level's worst frame, which is final only after {@link #finish}. */
  WorstFrames worstFrames() {
    return worst;
  }

  /** Ends the analysis, and returns the timeline with the lowest PSNRs of all encodings. */
  Timeline finish(long endTime) {
    submit(openSlot);
    generator.finish();
    closeSample(Long.MAX_VALUE);
    return samples.build(endTime);
  }

  /**
   * Returns the encoding with the next frame. Of frames at the same instant, the first encoding's
   * comes first.
   */
  private static @Nullable FrameCursor earliest(List<FrameCursor> encodings) {
    FrameCursor best = null;
    for (FrameCursor encoding : encodings) {
      long time = encoding.frameTime();
      if (time != FrameCursor.ENDED && (best == null || time < best.frameTime() - SAME_TIME)) {
        best = encoding;
      }
    }
    return best;
  }

  private void submit(@Nullable TimeSlot slot) {
    if (slot != null) {
      slots.add(slot);
      generator.add(slot.time, slot.shown.stream().reduce(MeasuredFrame::plus).get());
    }
  }

  private void startSample(Sample next) {
    closeSample(next.time());
    openSample = next;
  }

  /** Stores the open sample, with the PSNRs of each encoding's frames up to {@code end}. */
  private void closeSample(long end) {
    if (openSample == null) {
      return;
    }
    Map<Integer, Histogram> pooled = new HashMap<>();
    while (!slots.isEmpty() && slots.element().time < end) {
      TimeSlot slot = slots.remove();
      slot.byPosition.forEach(
          (position, frame) -> pooled.merge(position, frame.histogram(), Histogram::plus));
      for (MeasuredFrame frame : slot.shown) {
        worst.add(frame.histogram(), openSample);
      }
    }
    samples.add(withLowestPsnrs(openSample, pooled.values()));
    for (Map.Entry<Integer, Timeline.Builder> own : ownSamples.entrySet()) {
      Histogram ownFrames = pooled.get(own.getKey());
      own.getValue()
          .add(
              withLowestPsnrs(
                  openSample, ownFrames == null ? pooled.values() : List.of(ownFrames)));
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
