package org.greenmetadata.generate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.greenmetadata.Sample;
import org.greenmetadata.internal.Checks;
import org.greenmetadata.internal.Ticks;
import org.greenmetadata.picture.Histogram;
import org.greenmetadata.picture.Picture;
import org.jspecify.annotations.Nullable;

/**
 * Generates Green Metadata from a video's frames. It works as a stream in constant memory: frames
 * go in, and their samples come out after a look-ahead. Not thread-safe.
 *
 * <pre>{@code
 * Timeline.Builder samples = Timeline.builder(settings.format(90_000));
 * MetadataGenerator generator = new MetadataGenerator(settings, 90_000, samples::add);
 * generator.add(pts, picture); // for each frame, in presentation order
 * generator.finish();
 * Timeline timeline = samples.build(endPts);
 * }</pre>
 *
 * <p>A <em>clip level</em> is the 8-bit value above which pixels clip on the dimmed screen. Quality
 * level 0 is lossless, and levels 1 to N dim ever further. A frame's <em>floor</em> for a quality
 * level is the lowest clip level that meets the level's target. The generator plans the lowest
 * flicker-free curve above the floors, once for each <em>variant</em>: each of the settings'
 * display limits.
 *
 * <p>The result keeps the guarantees that {@link Violation.Rule} lists. An unchanged sample is
 * repeated about every four seconds, so that a live receiver knows that the feed has not stopped.
 */
public final class MetadataGenerator implements WorstFrames {
  /**
   * Planning goes over all pending frames, so to save work it waits for at least this many new
   * frames.
   */
  private static final int BATCH_FRAMES = 128;

  private final GeneratorSettings settings;
  private final long timescale;
  private final long lookAheadTicks;
  private final List<VariantPlanner> planners = new ArrayList<>();
  private final List<PendingFrame> pending = new ArrayList<>();
  private final SampleAssembler assembler;
  private @Nullable FrameMeter meter;
  private @Nullable FrameGroup group;
  private int[] lastFloors = {};
  private long frameCount;
  private long lastTime = Long.MIN_VALUE;
  private int pendingCountForNextPlan = BATCH_FRAMES;
  private boolean finished;

  /**
   * Creates a generator.
   *
   * @param settings the quality levels, display limits and look-ahead
   * @param timescale ticks a second of the frames' times, 1 to 2<sup>32</sup> - 1
   * @param output receives the samples in order, on the thread that adds frames
   * @throws IllegalArgumentException if the timescale is out of range
   */
  public MetadataGenerator(GeneratorSettings settings, long timescale, Consumer<Sample> output) {
    this.settings = settings;
    this.timescale = settings.format(timescale).timescale();
    this.lookAheadTicks =
        settings
            .lookAhead()
            .map(time -> Ticks.rescaleDown(time.toNanos(), 1_000_000_000, timescale))
            .orElse(Long.MAX_VALUE);
    for (int variant = 0; variant < settings.variants().size(); variant++) {
      planners.add(
          new VariantPlanner(
              variant, settings.variants().get(variant), settings.levelCount(), timescale));
    }
    assembler = new SampleAssembler(planners.size(), settings.levelCount(), timescale, output);
  }

  /**
   * Measures and adds the next frame.
   *
   * @param time its presentation time in ticks, after the last frame's
   * @param picture the frame, which is not kept
   * @throws IllegalArgumentException if the time does not rise, or is out of range
   * @throws IllegalStateException after {@link #finish}
   */
  public void add(long time, Picture picture) {
    if (meter == null) {
      meter = new FrameMeter(settings);
    }
    add(time, meter.measure(frameCount, picture));
  }

  /**
   * Adds the next frame, which has been measured already, maybe on another thread.
   *
   * @param time its presentation time in ticks, after the last frame's
   * @param frame from a {@link FrameMeter} with the same settings, or {@link
   *     MeasuredFrame#UNMEASURED}
   * @throws IllegalArgumentException if the time does not rise or is out of range, or the frame has
   *     another number of levels
   * @throws IllegalStateException after {@link #finish}
   */
  public void add(long time, MeasuredFrame frame) {
    if (frame.equals(MeasuredFrame.UNMEASURED)) {
      lastFloors = new int[settings.levelCount()];
      Arrays.fill(lastFloors, 255);
    } else if (frame.floors != null) {
      lastFloors = frame.floors;
    }
    add(time, frame.histogram(), lastFloors);
  }

  /**
   * Adds the next frame by its histogram, which can be counted on another thread.
   *
   * @param time its presentation time in ticks, after the last frame's
   * @param histogram of the frame's R, G and B values
   * @throws IllegalArgumentException if the time does not rise, or is out of range
   * @throws IllegalStateException after {@link #finish}, or if the settings define the quality
   *     levels by a {@link org.greenmetadata.floor.FloorMeasure}, which needs the picture
   */
  public void add(long time, Histogram histogram) {
    if (settings.targets().isEmpty()) {
      throw new IllegalStateException("levels from a measure need the picture or its floors");
    }
    add(time, FrameMeter.byTargets(settings, histogram));
  }

  /**
   * Adds the next frame with floors that the caller has found.
   *
   * @param time its presentation time in ticks, after the last frame's
   * @param histogram of the frame's R, G and B values
   * @param floors the lowest clip level, 0 to 255, that each of levels 1 to N may use
   * @throws IllegalArgumentException if the time does not rise, a value is out of range, or there
   *     are not N floors
   * @throws IllegalStateException after {@link #finish}
   */
  public void add(long time, Histogram histogram, int[] floors) {
    if (finished) {
      throw new IllegalStateException("the generator is finished");
    }
    if (Ticks.check(time, timescale) <= lastTime) {
      throw new IllegalArgumentException(
          "frame times must rise, but " + time + " follows " + lastTime);
    }
    int[] frameFloors = orderedFloors(histogram, floors);
    group = FrameGroup.extend(group, time, timescale, histogram, frameFloors);
    PendingFrame frame = new PendingFrame(time, histogram, frameFloors, group, planners.size());
    planners.forEach(planner -> planner.admit(frame));
    pending.add(frame);
    lastTime = time;
    frameCount++;
    commitWhatIsDue();
  }

  /** {@return the time in ticks before which every frame's sample has been passed to the output} */
  public long settledUntil() {
    return Math.min(assembler.openSince(), pending.isEmpty() ? lastTime + 1 : pending.get(0).time);
  }

  /**
   * Outputs the samples of all frames up to a time, without waiting for more look-ahead. Later
   * frames may then miss their target, as with {@link GeneratorSettings#withLookAhead}.
   *
   * @param time in ticks, inclusive
   */
  public void settleUpTo(long time) {
    int due = 0;
    while (due < pending.size() && pending.get(due).time <= time) {
      due++;
    }
    commit(due);
    assembler.close();
  }

  /**
   * {@return how many of the frames so far got a clip level under their floor, because the
   * look-ahead was too short}
   */
  public long missedFrames() {
    return assembler.missedFrames();
  }

  /** Outputs the remaining samples. No frame can be added afterwards. */
  public void finish() {
    finished = true;
    commit(pending.size());
    assembler.close();
  }

  /**
   * Returns the quality of the worst frame that has been planned so far, over all variants.
   *
   * @param level the quality level, 0 to N
   * @return the PSNR in dB; infinite if no pixel clips
   * @throws IllegalArgumentException if the level is out of range
   */
  public double worstPsnr(int level) {
    return IntStream.range(0, planners.size())
        .mapToDouble(variant -> worstPsnr(variant, level))
        .min()
        .getAsDouble();
  }

  /**
   * {@inheritDoc} It covers the frames that have been planned so far.
   *
   * @throws IllegalArgumentException if the variant or the level is out of range
   */
  @Override
  public double worstPsnr(int variant, int level) {
    return assembler.worstPsnr(
        Checks.range("variant", variant, 0, planners.size() - 1),
        Checks.range("level", level, 0, settings.levelCount()));
  }

  /**
   * {@inheritDoc} It covers the frames that have been planned so far.
   *
   * @throws IllegalArgumentException if the variant or the level is out of range
   */
  @Override
  public double worstHighlights(int variant, int level) {
    return assembler.worstHighlights(
        Checks.range("variant", variant, 0, planners.size() - 1),
        Checks.range("level", level, 0, settings.levelCount()));
  }

  /** Returns the floors of levels 0 to N, adjusted so that none is above the one before. */
  private int[] orderedFloors(Histogram histogram, int[] floors) {
    int levels = settings.levelCount();
    Checks.range("the number of floors", floors.length, levels, levels);
    int[] frameFloors = new int[levels + 1];
    frameFloors[0] = histogram.max();
    // Floors from a caller or from an earlier frame may not protect this frame's highlights.
    int highest = histogram.highlightFloor(settings.keptHighlights() / 100);
    for (int level = levels; level > 0; level--) {
      highest = Math.max(highest, Checks.range("floor", floors[level - 1], 0, 255));
      frameFloors[level] = Math.min(highest, frameFloors[0]);
    }
    return frameFloors;
  }

  /**
   * Outputs the frames that no later frame can affect, and those that the look-ahead forces out.
   */
  private void commitWhatIsDue() {
    if (pending.size() >= pendingCountForNextPlan) {
      int settled = pending.size();
      for (VariantPlanner planner : planners) {
        settled = Math.min(settled, planner.settledFrames(pending));
      }
      commit(settled);
      pendingCountForNextPlan = pending.size() + Math.max(BATCH_FRAMES, pending.size() / 4);
    }
    long oldest = Math.min(assembler.openSince(), pending.get(0).time);
    if (lastTime - oldest >= lookAheadTicks) {
      // A sample states the PSNR over its frames, so it can only be output when it is closed.
      settleUpTo(lastTime - lookAheadTicks + Math.min(lookAheadTicks / 4, timescale));
    }
  }

  /** Fixes the values of the oldest pending frames, and passes them on to become samples. */
  private void commit(int count) {
    if (count > 0) {
      planners.forEach(planner -> planner.plan(pending, count));
      List<PendingFrame> done = pending.subList(0, count);
      done.forEach(assembler::add);
      done.clear();
    }
  }
}
