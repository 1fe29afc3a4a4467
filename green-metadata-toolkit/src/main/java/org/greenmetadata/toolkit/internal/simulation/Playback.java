package org.greenmetadata.toolkit.internal.simulation;

import java.io.IOException;
import java.util.List;
import org.greenmetadata.MetadataSet;
import org.greenmetadata.OperatingPoint;
import org.greenmetadata.Sample;
import org.greenmetadata.Timeline;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.internal.Ticks;
import org.greenmetadata.picture.Histogram;
import org.greenmetadata.picture.HistogramCounter;
import org.greenmetadata.picture.Picture;
import org.greenmetadata.player.Adjustment;
import org.greenmetadata.player.PowerOptimizer;
import org.greenmetadata.toolkit.result.Simulation;
import org.jspecify.annotations.Nullable;

/**
 * Plays frames through the power optimizer while the battery runs from one level to another, and
 * sums up the modelled energy and the worst quality.
 */
public final class Playback {
  /** Takes each frame's result. */
  public interface Trace {
    void row(double seconds, Adjustment adjustment) throws IOException;
  }

  /** What playback needs to know of a picture. */
  public static final class Frame {
    private final Histogram histogram;
    private final @Nullable OledPower oled;

    public Frame(Picture picture, HistogramCounter counter, boolean oled) {
      this.histogram = counter.count(picture);
      this.oled = oled ? new OledPower(picture) : null;
    }
  }

  private final Timeline timeline;
  private final PowerOptimizer optimizer;
  private final DisplayProfile display;
  private final double firstBatteryPercent;
  private final double lastBatteryPercent;

  private long frames;
  private long contrastFrames;
  private long lastMicros;
  private double lastBacklight;

  // Power is in milliwatts for an LCD and in relative units for an OLED. Energy is power times
  // microseconds.
  private double power;
  private double undimmedPower;
  private double energy;
  private double undimmedEnergy;

  private double worstPsnr = Double.POSITIVE_INFINITY;
  private double largestClipLevelStep;
  private double largestBacklightStep;

  public Playback(
      Timeline timeline,
      PowerOptimizer optimizer,
      DisplayProfile display,
      double firstBatteryPercent,
      double lastBatteryPercent) {
    this.timeline = timeline;
    this.optimizer = optimizer;
    this.display = display;
    this.firstBatteryPercent = firstBatteryPercent;
    this.lastBatteryPercent = lastBatteryPercent;
  }

  /** Shows a frame. If {@code frame} is null, the PSNR that the metadata states is counted. */
  public void show(long micros, @Nullable Frame frame, Trace trace) throws IOException {
    advanceTo(micros);
    long start = micros(timeline.startTime());
    double share =
        Math.max(
            0,
            Math.min(
                1, (double) (micros - start) / Math.max(1, micros(timeline.endTime()) - start)));
    optimizer.setBattery(firstBatteryPercent + (lastBatteryPercent - firstBatteryPercent) * share);
    Adjustment adjustment = optimizer.update(micros);
    double backlight = adjustment.backlight();
    double clipLevel = display.clipLevelAt(backlight);
    if (frames++ > 0) {
      largestBacklightStep =
          Math.max(largestBacklightStep, Math.abs(backlight / lastBacklight - 1));
      largestClipLevelStep =
          Math.max(
              largestClipLevelStep, Math.abs(clipLevel / display.clipLevelAt(lastBacklight) - 1));
    }
    lastBacklight = backlight;
    OledPower oled = frame == null ? null : frame.oled;
    power =
        oled == null
            ? display.power().milliwatts(backlight)
            : oled.powerWith(adjustment, display.gamma());
    undimmedPower =
        oled == null
            ? display.power().milliwatts(1)
            : oled.powerWith(Adjustment.NONE, display.gamma());
    // A contrast window stretches a range of values on purpose, which PSNR would count as damage.
    if (adjustment.offset() != 0 || Math.abs(adjustment.gain() * clipLevel - 255) > 1e-6) {
      contrastFrames++;
    } else {
      worstPsnr =
          Math.min(
              worstPsnr,
              frame == null ? statedPsnr(micros, clipLevel) : psnr(frame.histogram, clipLevel));
    }
    trace.row(micros / 1e6, adjustment);
  }

  /** Plays the timeline with a frame at each sample, and at about 30 Hz between them. */
  public void showWithoutPictures(Trace trace) throws IOException {
    List<Sample> samples = timeline.samples();
    for (int i = 0; i < samples.size(); i++) {
      long start = micros(samples.get(i).time());
      long length =
          micros(i + 1 < samples.size() ? samples.get(i + 1).time() : timeline.endTime()) - start;
      long count = Math.max(1, Math.min(100_000, length / 33_333));
      for (long frame = 0; frame < count; frame++) {
        show(start + length / count * frame, null, trace);
      }
    }
    advanceTo(micros(timeline.endTime()));
  }

  /** Adds the energy for showing the present frame until a time. */
  public void advanceTo(long micros) {
    energy += power * (micros - lastMicros);
    undimmedEnergy += undimmedPower * (micros - lastMicros);
    lastMicros = micros;
  }

  public Simulation result() {
    return new Simulation(
        frames,
        contrastFrames,
        undimmedEnergy == 0 ? 0 : 1 - energy / undimmedEnergy,
        worstPsnr,
        largestClipLevelStep,
        largestBacklightStep);
  }

  private long micros(long ticks) {
    return Ticks.toMicros(ticks, timeline.format().timescale());
  }

  private static double psnr(Histogram histogram, double clipLevel) {
    double error = 0;
    for (int value = (int) (clipLevel + 1e-6) + 1; value < 256; value++) {
      error += histogram.count(value) * (value - clipLevel) * (value - clipLevel);
    }
    return Histogram.psnrOf(error / histogram.total());
  }

  private double statedPsnr(long micros, double clipLevel) {
    MetadataSet set =
        timeline
            .sampleAtMicros(micros)
            .map(sample -> sample.sets().get(optimizer.variant()))
            .orElse(null);
    int psnr = set == null ? OperatingPoint.LOSSLESS : 0;
    for (int level = 0; set != null && level <= set.levelCount(); level++) {
      psnr = set.clipLevel(level) <= clipLevel + 1e-6 ? Math.max(psnr, set.psnr(level)) : psnr;
    }
    return psnr == OperatingPoint.LOSSLESS ? Double.POSITIVE_INFINITY : psnr;
  }
}
