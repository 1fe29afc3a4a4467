package org.greenmetadata;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.greenmetadata.internal.Checks;
import org.greenmetadata.internal.Limits;
import org.greenmetadata.internal.Ticks;
import org.jspecify.annotations.Nullable;

/**
 * All the Green Metadata of one video: its samples in order of time, each of which holds until the
 * next. A {@link Sample} says how far the backlight may be dimmed, with one {@link MetadataSet} for
 * each kind of display (<em>variant</em>) that the {@link MetadataFormat} lists. The format also
 * has the PSNR <em>targets</em> of the quality levels. Times are in ticks of the format's
 * timescale, which is usually the video's own. Immutable.
 */
public final class Timeline {
  private final MetadataFormat format;
  private final List<Sample> samples;
  private final long endTime;

  private Timeline(MetadataFormat format, List<Sample> samples, long endTime) {
    this.format = format;
    this.samples = samples;
    this.endTime = endTime;
  }

  /**
   * Returns a timeline of exactly these samples.
   *
   * @param format the timescale, variants and targets
   * @param samples 1 to 20 million, with rising times
   * @param endTime when the last frame ends, in ticks
   * @return a timeline with a copy of the list
   * @throws IllegalArgumentException if the number of samples or a time is out of range, the times
   *     do not rise, or a sample's sets or levels do not match the format
   */
  public static Timeline of(MetadataFormat format, List<Sample> samples, long endTime) {
    List<Sample> copy = List.copyOf(samples);
    Checks.range("the number of samples", copy.size(), 1, Limits.MAX_SAMPLES);
    Ticks.check(copy.get(0).time(), format.timescale());
    Ticks.check(endTime, format.timescale());
    for (int i = 0; i < copy.size(); i++) {
      Sample sample = copy.get(i);
      long next = i + 1 < copy.size() ? copy.get(i + 1).time() : endTime;
      if (next <= sample.time()) {
        throw new IllegalArgumentException(
            "times must rise, but " + next + " follows " + sample.time());
      }
      if (sample.sets().size() != format.variants().size()) {
        throw new IllegalArgumentException(
            "the sample at "
                + sample.time()
                + " has "
                + sample.sets().size()
                + " sets for "
                + format.variants().size()
                + " variants");
      }
      int levels = sample.sets().get(0).levelCount();
      if (!format.targets().isEmpty() && levels != format.targets().size()) {
        throw new IllegalArgumentException(
            "the sample at "
                + sample.time()
                + " has "
                + levels
                + " levels for "
                + format.targets().size()
                + " targets");
      }
    }
    return new Timeline(format, copy, endTime);
  }

  /**
   * Returns a builder that collects samples, for example from a generator.
   *
   * @param format the timescale, variants and targets of the samples to come
   * @return an empty builder
   */
  public static Builder builder(MetadataFormat format) {
    return new Builder(format);
  }

  /** {@return the timescale, the variants and the targets} */
  public MetadataFormat format() {
    return format;
  }

  /** {@return the samples in order of time, as an unmodifiable list} */
  public List<Sample> samples() {
    return samples;
  }

  /** {@return the time of the first sample, in ticks} */
  public long startTime() {
    return samples.get(0).time();
  }

  /** {@return when the last frame ends, in ticks} */
  public long endTime() {
    return endTime;
  }

  /**
   * Finds the sample in force at a time.
   *
   * @param time in ticks
   * @return the sample, or empty before the start and from the end on
   */
  public Optional<Sample> sampleAt(long time) {
    if (time < startTime() || time >= endTime) {
      return Optional.empty();
    }
    int low = 0;
    int high = samples.size() - 1;
    while (low < high) {
      int middle = (low + high + 1) >>> 1;
      if (samples.get(middle).time() <= time) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return Optional.of(samples.get(low));
  }

  /**
   * Returns the sample in force at a time in microseconds. A time that was rounded down, as a
   * player's is at 29.97 Hz, still finds the sample that starts at its frame.
   *
   * @param micros a presentation time on the timeline's clock
   * @return the sample, or empty before the start and from the end on
   */
  public Optional<Sample> sampleAtMicros(long micros) {
    long late = micros + Ticks.ROUNDING_MICROS;
    if (late < Ticks.toMicros(startTime(), format.timescale())
        || late >= Ticks.toMicros(endTime, format.timescale())) {
      return Optional.empty();
    }
    return sampleAt(
        Math.max(startTime(), Ticks.rescaleDown(late, Ticks.MICROS, format.timescale())));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Timeline timeline
        && endTime == timeline.endTime
        && format.equals(timeline.format)
        && samples.equals(timeline.samples);
  }

  @Override
  public int hashCode() {
    return Objects.hash(format, samples, endTime);
  }

  @Override
  public String toString() {
    return "Timeline["
        + format
        + ", "
        + samples.size()
        + " samples, "
        + startTime()
        + " to "
        + endTime
        + "]";
  }

  /** Collects samples and merges equal neighbours. Not thread-safe. */
  public static final class Builder {
    private final MetadataFormat format;
    private final List<Sample> samples = new ArrayList<>();

    private Builder(MetadataFormat format) {
      this.format = format;
    }

    /**
     * Appends a sample, unless its sets equal those of the sample before.
     *
     * @param sample the next in order of time
     * @return this builder
     */
    public Builder add(Sample sample) {
      if (samples.isEmpty() || !samples.get(samples.size() - 1).sets().equals(sample.sets())) {
        samples.add(sample);
      }
      return this;
    }

    /**
     * Builds the timeline.
     *
     * @param endTime when the last frame ends, in ticks
     * @return the timeline of the samples added so far
     * @throws IllegalArgumentException if there is no sample, or {@link Timeline#of} refuses them
     *     for another reason
     */
    public Timeline build(long endTime) {
      return of(format, samples, endTime);
    }
  }
}
