package org.greenmetadata.internal.analysis;

import java.util.Arrays;
import org.greenmetadata.floor.FloorMeasure;
import org.greenmetadata.generate.GeneratorSettings;
import org.greenmetadata.generate.MetadataGenerator;
import org.greenmetadata.picture.Histogram;
import org.greenmetadata.picture.HistogramCounter;
import org.greenmetadata.picture.Picture;
import org.jspecify.annotations.Nullable;

/**
 * Feeds a generator with frames that were measured on other threads. Frames that share a time, as
 * in damaged streams, become one that needs what each of them needs.
 */
public final class FrameFeed {
  private final GeneratorSettings settings;
  private final MetadataGenerator generator;
  private int[] floors = {};
  private @Nullable Histogram held;
  private int[] heldFloors = {};
  private long heldTime;
  private long frames;

  /** A frame's histogram, and its floors unless the measure skips it. */
  public static final class Measured {
    private final Histogram histogram;
    private final int @Nullable [] floors;

    private Measured(Histogram histogram, int @Nullable [] floors) {
      this.histogram = histogram;
      this.floors = floors;
    }

    public Histogram histogram() {
      return histogram;
    }
  }

  public FrameFeed(GeneratorSettings settings, MetadataGenerator generator) {
    this.settings = settings;
    this.generator = generator;
  }

  /** Any thread may call this, with its own counter. */
  public Measured measure(long index, Picture picture, HistogramCounter counter) {
    Histogram histogram = counter.count(picture);
    FloorMeasure measure = settings.measure().orElse(null);
    if (measure == null) {
      return new Measured(
          histogram, settings.targets().stream().mapToInt(histogram::floor).toArray());
    }
    return new Measured(
        histogram, index % measure.frameStep() == 0 ? measure.floors(picture) : null);
  }

  public void add(long time, Measured frame) {
    floors = frame.floors == null ? floors : frame.floors;
    frames++;
    if (held != null && time == heldTime) {
      held = held.plus(frame.histogram);
      Arrays.setAll(heldFloors, level -> Math.max(heldFloors[level], floors[level]));
      return;
    }
    release();
    held = frame.histogram;
    heldFloors = floors.clone();
    heldTime = time;
  }

  /** Finishes the generator and returns the number of frames. */
  public long finish() {
    release();
    generator.finish();
    return frames;
  }

  private void release() {
    if (held != null) {
      generator.add(heldTime, held, heldFloors);
    }
  }
}
