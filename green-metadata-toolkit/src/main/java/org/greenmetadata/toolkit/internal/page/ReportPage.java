package org.greenmetadata.toolkit.internal.page;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.greenmetadata.Sample;
import org.greenmetadata.Timeline;
import org.greenmetadata.Transfer;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.ffmpeg.VideoFrame;
import org.greenmetadata.ffmpeg.VideoReader;
import org.greenmetadata.internal.Ticks;
import org.greenmetadata.json.JsonText;
import org.greenmetadata.picture.Histogram;
import org.greenmetadata.picture.HistogramCounter;
import org.greenmetadata.player.Adjustment;
import org.greenmetadata.player.Policy;
import org.greenmetadata.player.PowerOptimizer;
import org.greenmetadata.toolkit.result.Summary;

/**
 * Writes the HTML report: a plot of each level over time, and some frames as the dimmed display
 * shows them. The caller passes every frame to {@link #rank}, then decodes each of the {@link
 * #moments} again for {@link #add}, and finally takes the {@link #html}.
 */
public final class ReportPage {
  private static final int EVENLY_SPACED_FRAMES = 4;
  private static final int WORST_FRAMES_OF_EACH_KIND = 2;

  /** Is added to a frame's time when seeking, so that rounding does not find the frame before. */
  private static final long INSIDE_FRAME_MICROS = 500;

  /** Enough for one point a second in a film; each point shows a range of values. */
  private static final int MAX_POINTS = 7200;

  private final Timeline timeline;
  private final DisplayProfile profile;
  private final Transfer transfer;
  private final PowerOptimizer optimizer;
  private final Map<Moment, Object> moments = new LinkedHashMap<>();
  private final WorstMoments byPsnr = new WorstMoments();
  private final WorstMoments byHighlights = new WorstMoments();

  /**
   * The highest battery percentage at which the policy asks for its lowest PSNR. Frames are ranked
   * there, and not at 0 %, where a player may also stretch the contrast.
   */
  private final int lowBattery;

  /** A frame to show. Its kind says why: the worst "highlights" or "psnr", or "even" spacing. */
  public record Moment(String kind, long micros) {}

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
    int low = 100;
    int lowestTarget = Integer.MAX_VALUE;
    for (int percent = 100; percent >= 0; percent--) {
      optimizer.setBattery(percent);
      optimizer.update(micros(timeline.startTime()));
      if (optimizer.targetPsnr().orElse(lowestTarget) < lowestTarget) {
        lowestTarget = optimizer.targetPsnr().getAsInt();
        low = percent;
      }
    }
    this.lowBattery = low;
    optimizer.seek();
  }

  /** Takes each frame of the video, to find those that lose most at the policy's lowest quality. */
  public void rank(long micros, Histogram histogram) {
    optimizer.setBattery(lowBattery);
    int clipLevel = clipLevelOf(optimizer.update(micros));
    if (clipLevel < histogram.max()) {
      byPsnr.add(micros, histogram.psnr(clipLevel));
    }
    if (clipLevel < histogram.highlight()) {
      byHighlights.add(micros, histogram.highlightShare(clipLevel));
    }
  }

  /** Returns the worst frames, and then evenly spaced ones. */
  public List<Moment> moments() {
    long duration = timeline.endTime() - timeline.startTime();
    return Stream.of(
            byHighlights.worst(WORST_FRAMES_OF_EACH_KIND).stream()
                .map(micros -> new Moment("highlights", micros)),
            byPsnr.worst(WORST_FRAMES_OF_EACH_KIND).stream()
                .map(micros -> new Moment("psnr", micros)),
            IntStream.range(0, EVENLY_SPACED_FRAMES)
                .mapToObj(
                    i ->
                        new Moment(
                            "even",
                            micros(
                                timeline.startTime()
                                    + (long) ((i + 0.5) / EVENLY_SPACED_FRAMES * duration)))))
        .flatMap(some -> some)
        .toList();
  }

  /**
   * Decodes a moment's frame and adds it to the page, and returns false if there is no such frame.
   *
   * @param reader a reader that has not decoded anything yet
   * @param shiftMicros what to add to the reader's times to get those of the metadata
   */
  public boolean add(Moment moment, VideoReader reader, long shiftMicros) throws IOException {
    reader.startAt(
        Ticks.rescale(
            moment.micros() - shiftMicros + INSIDE_FRAME_MICROS, Ticks.MICROS, reader.timescale()));
    try (VideoFrame frame = reader.next()) {
      if (frame != null) {
        long micros = Ticks.toMicros(frame.time(), reader.timescale()) + shiftMicros;
        Thumbnail thumbnail =
            new Thumbnail(frame.picture(), reader.pixelAspectRatio(), reader.rotationDegrees());
        int lowestClipLevel =
            timeline
                .sampleAtMicros(micros)
                .map(sample -> sample.sets().get(optimizer.variant()))
                .map(set -> set.clipLevel(set.levelCount()))
                .orElse(255);
        moments.put(
            new Moment(moment.kind(), micros),
            JsonText.object(
                "kind",
                moment.kind(),
                "seconds",
                (micros - micros(timeline.startTime())) / 1e6,
                "image",
                thumbnail.picture(),
                "peaks",
                thumbnail.peaksAbove(lowestClipLevel),
                "byBattery",
                byBattery(micros, new HistogramCounter().count(frame.picture()))));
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
    return HtmlPage.html(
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
            "lowBattery",
            lowBattery,
            "shader",
            Adjustment.FRAGMENT_SHADER,
            "moments",
            List.copyOf(moments.values())),
        "painter.js",
        "moments.js");
  }

  private int clipLevelOf(Adjustment adjustment) {
    return (int) Math.min(255, profile.clipLevelAt(adjustment.backlight()) + 1e-6);
  }

  private long micros(long ticks) {
    return Ticks.toMicros(ticks, timeline.format().timescale());
  }

  /**
   * Returns, in Base64, a pair of bytes for each equal part of the video: its lowest and highest
   * clip level.
   */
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
   * Returns, for each battery level: backlight, gain, offset, clip level as a share of 255, saving,
   * target, PSNR, and the share that the highlights keep.
   */
  private List<?> byBattery(long micros, Histogram histogram) {
    List<Object> rows = new ArrayList<>();
    for (int percent = 0; percent <= 100; percent++) {
      optimizer.setBattery(percent);
      optimizer.seek();
      Adjustment a = optimizer.update(micros);
      rows.add(
          Arrays.<Object>asList(
              a.backlight(),
              a.gain(),
              a.offset(),
              profile.clipLevelAt(a.backlight()) / 255,
              profile.saving(profile.power().milliwatts(a.backlight())),
              optimizer.targetPsnr().orElse(0),
              histogram.psnr(clipLevelOf(a)),
              histogram.highlightShare(clipLevelOf(a))));
    }
    return rows;
  }
}
