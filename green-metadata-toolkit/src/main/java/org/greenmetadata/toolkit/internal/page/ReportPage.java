package org.greenmetadata.toolkit.internal.page;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.greenmetadata.Sample;
import org.greenmetadata.Timeline;
import org.greenmetadata.Transfer;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.ffmpeg.VideoFrame;
import org.greenmetadata.ffmpeg.VideoReader;
import org.greenmetadata.internal.Ticks;
import org.greenmetadata.json.JsonText;
import org.greenmetadata.player.Adjustment;
import org.greenmetadata.player.Policy;
import org.greenmetadata.player.PowerOptimizer;
import org.greenmetadata.toolkit.result.Summary;

/** The report: each level over time, and some frames as the dimmed display shows them. */
public final class ReportPage {
  private static final int MOMENTS = 4;

  /** Enough for one point a second in a film; the page shows the range inside each. */
  private static final int MAX_POINTS = 7200;

  private final Timeline timeline;
  private final DisplayProfile profile;
  private final Transfer transfer;
  private final PowerOptimizer optimizer;
  private final Map<Long, Object> moments = new TreeMap<>();

  public ReportPage(Timeline timeline, DisplayProfile profile, Policy policy, Transfer transfer) {
    this.timeline = timeline;
    this.profile = profile;
    this.transfer = transfer;
    this.optimizer =
        PowerOptimizer.builder()
            .display(profile)
            .policy(policy.withHysteresis(0))
            .transfer(transfer)
            .build(timeline);
  }

  /** Returns evenly spaced times, in microseconds. */
  public List<Long> evenMoments() {
    long duration = timeline.endTime() - timeline.startTime();
    return IntStream.range(0, MOMENTS)
        .mapToObj(i -> micros(timeline.startTime() + (long) ((i + 0.5) / MOMENTS * duration)))
        .toList();
  }

  /** Adds the frame at a time from a fresh reader, and returns whether there is one. */
  public boolean addMoment(VideoReader reader, long wantedMicros, long shiftMicros)
      throws IOException {
    reader.startAt(Ticks.rescale(wantedMicros - shiftMicros, Ticks.MICROS, reader.timescale()));
    try (VideoFrame frame = reader.next()) {
      if (frame != null) {
        long micros = Ticks.toMicros(frame.time(), reader.timescale()) + shiftMicros;
        moments.put(
            micros,
            JsonText.object(
                "seconds",
                (micros - micros(timeline.startTime())) / 1e6,
                "image",
                Thumbnail.dataUrl(
                    frame.picture(), reader.pixelAspectRatio(), reader.rotationDegrees()),
                "byBattery",
                byBattery(micros)));
      }
      return frame != null;
    }
  }

  public String html(String title) throws IOException {
    Summary summary = Summary.of(timeline);
    List<?> levels =
        summary.levels(profile, optimizer.variant()).stream()
            .map(
                level ->
                    JsonText.object(
                        "target",
                        level.target(),
                        "meanPsnr",
                        level.meanPsnr(),
                        "saving",
                        100 * level.saving(),
                        "curve",
                        curve(optimizer.variant(), level.index())))
            .toList();
    return Page.html(
        "report",
        JsonText.object(
            "title",
            title,
            "seconds",
            summary.seconds(),
            "samples",
            timeline.samples().size(),
            "bitsPerSecond",
            summary.bitsPerSecond(),
            "model",
            profile.name(),
            "gamma",
            profile.gamma(),
            "minimum",
            profile.minimumBacklight(),
            "hdr",
            transfer != Transfer.SDR,
            "backlights",
            IntStream.range(0, 256).mapToObj(profile::backlightFor).toList(),
            "levels",
            levels,
            "shader",
            Adjustment.FRAGMENT_SHADER,
            "moments",
            List.copyOf(moments.values())));
  }

  private long micros(long ticks) {
    return Ticks.toMicros(ticks, timeline.format().timescale());
  }

  /** Returns the lowest and the highest clip level in each equal part of the time, in turn. */
  private String curve(int variant, int level) {
    int points = Math.max(1200, Math.min(MAX_POINTS, 2 * timeline.samples().size()));
    double pointsPerTick = (double) points / (timeline.endTime() - timeline.startTime());
    byte[] ranges = new byte[2 * points];
    for (int point = 0; point < points; point++) {
      ranges[2 * point] = (byte) 255;
    }
    long end = timeline.endTime();
    for (int i = timeline.samples().size() - 1; i >= 0; i--) {
      Sample sample = timeline.samples().get(i);
      int value = sample.sets().get(variant).clipLevel(level);
      int last = (int) Math.min(points, Math.ceil((end - timeline.startTime()) * pointsPerTick));
      for (int point = (int) ((sample.time() - timeline.startTime()) * pointsPerTick);
          point < last;
          point++) {
        ranges[2 * point] = (byte) Math.min(value, ranges[2 * point] & 0xFF);
        ranges[2 * point + 1] = (byte) Math.max(value, ranges[2 * point + 1] & 0xFF);
      }
      end = sample.time();
    }
    return Base64.getEncoder().encodeToString(ranges);
  }

  /**
   * Returns, for each battery level: backlight, gain, offset, dimming of values, saving, target.
   */
  private List<?> byBattery(long micros) {
    List<Object> rows = new ArrayList<>();
    for (int percent = 0; percent <= 100; percent++) {
      optimizer.setBattery(percent);
      optimizer.seek();
      Adjustment a = optimizer.update(micros);
      rows.add(
          List.of(
              a.backlight(),
              a.gain(),
              a.offset(),
              profile.clipLevelAt(a.backlight()) / 255,
              profile.saving(profile.power().milliwatts(a.backlight())),
              optimizer.targetPsnr().orElse(0)));
    }
    return rows;
  }
}
