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
 * Turns frames into samples, as a stream in constant memory. Not thread-safe.
 *
 * <pre>{@code
 * Timeline.Builder samples = Timeline.builder(settings.format(90_000));
 * MetadataGenerator generator = new MetadataGenerator(settings, 90_000, samples::add);
 * generator.add(pts, picture); // for each frame, in presentation order
 * generator.finish();
 * Timeline timeline = samples.build(endPts);
 * }</pre>
 *
 * <p>The result keeps the six rules that {@link MetadataVerifier} checks. An unchanged sample is
 * repeated about every four seconds, so that a live receiver knows that the feed is alive.
 */
public final class MetadataGenerator implements WorstFrames {
  /** Planning covers all pending frames, so it waits for this many new ones. */
  private static final int BATCH_FRAMES = 128;

  private final GeneratorSettings settings;
  private final long timescale;
  private final long lookAhead;
  private final List<VariantPlanner> planners = new ArrayList<>();
  private final List<PendingFrame> pending = new ArrayList<>();
  private final SampleAssembler assembler;
  private @Nullable FrameMeter meter;
  private @Nullable FrameGroup group;
  private int[] lastFloors = {};
  private long frameCount;
  private long lastTime = Long.MIN_VALUE;
  private int planAtSize = BATCH_FRAMES;
  private boolean finished;

  /**
   * Creates a generator.
   *
   * @param timescale ticks a second of the frames' times
   * @param output receives the samples in order, on the thread that adds frames
   */
  public MetadataGenerator(GeneratorSettings settings, long timescale, Consumer<Sample> output) {
    this.settings = settings;
    this.timescale = settings.format(timescale).timescale();
    this.lookAhead =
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

  /** Adds the next frame, at a time in ticks after the last. The picture is not kept. */
  public void add(long time, Picture picture) {
    if (meter == null) {
      meter = new FrameMeter(settings);
    }
    add(time, meter.measure(frameCount, picture));
  }

  /**
   * Adds the next frame as a {@link FrameMeter} has measured it, maybe on another thread, or as
   * {@link MeasuredFrame#UNMEASURED}.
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
   * @throws IllegalStateException if the levels come from a measure, which needs more than this
   */
  public void add(long time, Histogram histogram) {
    if (settings.targets().isEmpty()) {
      throw new IllegalStateException("levels from a measure need the picture or its floors");
    }
    add(time, FrameMeter.byTargets(settings, histogram));
  }

  /**
   * Adds the next frame with the lowest clip level, 0 to 255, that each of levels 1 to N may use.
   */
  public void add(long time, Histogram histogram, int[] floors) {
    if (finished) {
      throw new IllegalStateException("the generator is finished");
    }
    if (Ticks.check(time, timescale) <= lastTime) {
      throw new IllegalArgumentException(
          "frame times must rise, but " + time + " follows " + lastTime);
    }
    int[] needs = needs(histogram, floors);
    group = FrameGroup.extend(group, time, timescale, histogram, needs);
    PendingFrame frame = new PendingFrame(time, histogram, needs, group, planners.size());
    planners.forEach(planner -> planner.admit(frame));
    pending.add(frame);
    lastTime = time;
    frameCount++;
    commitWhatIsDue();
  }

  /** Returns the time before which every frame's sample has been put out. */
  public long settledUntil() {
    return Math.min(assembler.openSince(), pending.isEmpty() ? lastTime + 1 : pending.get(0).time);
  }

  /**
   * Puts out the samples of all frames up to a time now, at the cost that {@link
   * GeneratorSettings#withLookAhead} describes.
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
   * Returns how many of the frames put out so far are under their floor at any level, for want of
   * look-ahead.
   */
  public long missedFrames() {
    return assembler.missedFrames();
  }

  /** Puts out the remaining samples. No frame can follow. */
  public void finish() {
    finished = true;
    commit(pending.size());
    assembler.close();
  }

  /** Returns the PSNR in dB of the worst frame put out so far at a level, over all variants. */
  public double worstPsnr(int level) {
    return IntStream.range(0, planners.size())
        .mapToDouble(variant -> worstPsnr(variant, level))
        .min()
        .getAsDouble();
  }

  /** Returns the PSNR in dB of the worst frame put out so far at a level of one variant. */
  @Override
  public double worstPsnr(int variant, int level) {
    return assembler.worstPsnr(
        Checks.range("variant", variant, 0, planners.size() - 1),
        Checks.range("level", level, 0, settings.levelCount()));
  }

  /**
   * Returns the least share of their light, 0 to 1, that the highlights of a frame so far keep at a
   * level of one variant.
   */
  @Override
  public double worstHighlights(int variant, int level) {
    return assembler.worstHighlights(
        Checks.range("variant", variant, 0, planners.size() - 1),
        Checks.range("level", level, 0, settings.levelCount()));
  }

  /** Returns the floors of levels 0 to N, made to fall with the level. */
  private int[] needs(Histogram histogram, int[] floors) {
    int levels = settings.levelCount();
    Checks.range("the number of floors", floors.length, levels, levels);
    int[] needs = new int[levels + 1];
    needs[0] = histogram.max();
    // Floors that come from a caller, or from an earlier frame, know nothing of these highlights.
    int highest = histogram.highlightFloor(settings.keptHighlights() / 100);
    for (int level = levels; level > 0; level--) {
      highest = Math.max(highest, Checks.range("floor", floors[level - 1], 0, 255));
      needs[level] = Math.min(highest, needs[0]);
    }
    return needs;
  }

  private void commitWhatIsDue() {
    if (pending.size() >= planAtSize) {
      int settled = pending.size();
      for (VariantPlanner planner : planners) {
        settled = Math.min(settled, planner.settledFrames(pending));
      }
      commit(settled);
      planAtSize = pending.size() + Math.max(BATCH_FRAMES, pending.size() / 4);
    }
    long oldest = Math.min(assembler.openSince(), pending.get(0).time);
    if (lastTime - oldest >= lookAhead) {
      // A sample states the PSNR of all its frames, so it leaves together with them.
      settleUpTo(lastTime - lookAhead + Math.min(lookAhead / 4, timescale));
    }
  }

  private void commit(int count) {
    if (count > 0) {
      planners.forEach(planner -> planner.plan(pending, count));
      List<PendingFrame> done = pending.subList(0, count);
      done.forEach(assembler::add);
      done.clear();
    }
  }
}
