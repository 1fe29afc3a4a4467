package org.greenmetadata.cli;

import java.nio.file.Path;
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
import org.greenmetadata.player.Adjustment;
import org.greenmetadata.player.Policy;
import org.greenmetadata.player.PowerOptimizer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "report",
    description = "Write one HTML page with plots and before-and-after pictures.")
final class ReportCommand extends BaseCommand {
  private static final int MOMENTS = 4;

  /** Enough for one point a second in a film; the page shows the range inside each. */
  private static final int MAX_POINTS = 7200;

  @Parameters(paramLabel = "IN", description = "A video, or metadata alone.")
  private Path input;

  @Option(
      names = "--metadata",
      paramLabel = "FILE",
      description = "Show this file's metadata instead of the video's own.")
  private @Nullable Path metadata;

  @Mixin private OutputOptions output = new OutputOptions();
  @Mixin private DisplayOptions display = new DisplayOptions();
  @Mixin private PolicyOptions policy = new PolicyOptions();
  @Mixin private VideoOptions video = new VideoOptions();

  @Override
  int run(Console console) {
    DisplayProfile profile = display.profile();
    Policy wishes = policy.policy();
    Target target = output.target(input, metadata, display.file, policy.file);
    try (Source source = new Source(input, video, console)) {
      Timeline timeline = source.metadataToPlay(metadata);
      Transfer transfer =
          source.hasPictures() ? source.decode(VideoReader::transfer) : Transfer.SDR;
      PowerOptimizer optimizer =
          PowerOptimizer.builder()
              .display(profile)
              .policy(wishes.withHysteresis(0))
              .transfer(transfer)
              .build(timeline);
      Summary summary = new Summary(timeline, null);
      List<?> levels =
          summary.levels(profile, optimizer.variant()).stream()
              .map(
                  level ->
                      Json.object(
                          "target",
                          level.target(),
                          "meanPsnr",
                          level.meanPsnr(),
                          "saving",
                          level.savingPercent(),
                          "curve",
                          curve(timeline, optimizer.variant(), level.index())))
              .toList();
      Map<String, ?> data =
          Json.object(
              "title",
              input.getFileName(),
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
              source.hasPictures() ? moments(source, timeline, optimizer, profile) : List.of());
      target.writeText(input, out -> out.write(Page.html("report", data)));
    }
    console.print("wrote %s", target.path());
    return 0;
  }

  /** Returns the lowest and the highest clip level in each equal part of the time, in turn. */
  private static String curve(Timeline timeline, int variant, int level) {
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

  private static List<?> moments(
      Source source, Timeline timeline, PowerOptimizer optimizer, DisplayProfile profile) {
    long timescale = timeline.format().timescale();
    Map<Long, Object> moments = new TreeMap<>();
    for (int i = 0; i < MOMENTS; i++) {
      long wanted =
          timeline.startTime()
              + (long) ((i + 0.5) / MOMENTS * (timeline.endTime() - timeline.startTime()));
      source.decode(
          reader -> {
            reader.startAt(Ticks.rescale(wanted, timescale, reader.timescale()));
            try (VideoFrame frame = reader.next()) {
              if (frame != null) {
                long micros = Ticks.toMicros(frame.time(), reader.timescale());
                String image =
                    Thumbnail.dataUrl(
                        frame.picture(), reader.pixelAspectRatio(), reader.rotationDegrees());
                double seconds = (micros - Ticks.toMicros(timeline.startTime(), timescale)) / 1e6;
                moments.put(
                    micros,
                    Json.object(
                        "seconds",
                        seconds,
                        "image",
                        image,
                        "byBattery",
                        byBattery(optimizer, profile, micros)));
              }
            }
            return true;
          });
    }
    return List.copyOf(moments.values());
  }

  /**
   * Returns, for each battery level: backlight, gain, offset, dimming of values, saving, target.
   */
  private static List<?> byBattery(PowerOptimizer optimizer, DisplayProfile profile, long micros) {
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
