package org.greenmetadata.cli;

import java.io.Writer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Stream;
import org.greenmetadata.Timeline;
import org.greenmetadata.Transfer;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.ffmpeg.VideoReader;
import org.greenmetadata.internal.Text;
import org.greenmetadata.internal.Ticks;
import org.greenmetadata.internal.simulation.Playback;
import org.greenmetadata.player.PowerOptimizer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "simulate",
    description = "Play a video through the optimizer and print the modelled saving.")
final class SimulateCommand extends BaseCommand {
  @Parameters(paramLabel = "IN", description = "A video, metadata alone, or a DASH manifest.")
  private Path input;

  @Option(
      names = "--battery",
      paramLabel = "PERCENT",
      description =
          "A level such as 80, or a course from start to end such as 90..5. Default: 100.")
  private String battery = "100";

  @Option(
      names = "--trace",
      paramLabel = "OUT.csv",
      description = "Write time, backlight, gain and offset for each frame.")
  private @Nullable Path trace;

  @Option(
      names = "--metadata",
      paramLabel = "FILE",
      description = "Play this file's metadata instead of the video's own.")
  private @Nullable Path metadata;

  @Option(names = "--force", description = "Replace an existing trace.")
  private boolean force;

  @Option(names = "--json", description = "Print the result as JSON.")
  private boolean json;

  @Mixin private DisplayOptions display = new DisplayOptions();
  @Mixin private PolicyOptions policy = new PolicyOptions();
  @Mixin private VideoOptions video = new VideoOptions();
  @Mixin private StreamingSimulation streaming = new StreamingSimulation();

  @Override
  int run(Console console) {
    double[] course = course();
    boolean oled = display.isOled();
    DisplayProfile profile = oled ? DisplayProfile.DEFAULT : display.profile();
    PowerOptimizer.Builder optimizer =
        PowerOptimizer.builder().display(profile).policy(policy.policy());
    boolean manifest = FileKind.of(input) == FileKind.XML;
    if (manifest
        ? oled || given("--battery", "--trace", "--metadata", "--policy", "--lossless")
        : given(StreamingSimulation.NAMES)) {
      throw new BadUsage(
          "a DASH manifest takes an LCD and "
              + String.join(", ", StreamingSimulation.NAMES)
              + "; a video takes the other options");
    }
    if (manifest) {
      return streaming.run(input, profile, json, console);
    }
    Target target =
        trace == null ? null : Target.of(trace, force, input, metadata, display.file, policy.file);
    try (Source source = new Source(input, video, console)) {
      if (oled && !source.hasPictures()) {
        throw new Failure(input, "an OLED's power depends on the pictures, and this file has none");
      }
      Timeline timeline = source.metadataToPlay(metadata);
      Transfer transfer =
          source.hasPictures() ? source.decode(VideoReader::transfer) : Transfer.SDR;
      if (transfer != Transfer.SDR) {
        console.note(input, "the video is HDR (" + transfer + "), so it is left undimmed");
      }
      Playback playback =
          new Playback(timeline, optimizer.transfer(transfer).build(timeline), profile, course);
      if (target == null) {
        play(source, playback, (seconds, adjustment) -> {});
      } else {
        target.writeText(
            input,
            out -> play(source, playback, csv(out.append("time,backlight,gain,offset\n"), target)));
      }
      print(playback, profile, source.hasPictures(), console);
    }
    return 0;
  }

  private double[] course() {
    double[] ends =
        Stream.of(battery.split("\\.\\.", -1))
            .mapToDouble(part -> Text.parseDecimal(part.replaceFirst("%$", "")).orElse(-1))
            .toArray();
    if (ends.length > 2 || Arrays.stream(ends).anyMatch(level -> level < 0 || level > 100)) {
      throw new BadUsage(
          "--battery takes a percentage such as 80, or a course such as 90..5, not "
              + Text.quote(battery));
    }
    return new double[] {ends[0], ends[ends.length - 1]};
  }

  private void play(Source source, Playback playback, Playback.Trace rows) {
    if (!source.hasPictures()) {
      playback.showWithoutPictures(rows);
      return;
    }
    boolean oled = display.isOled();
    playback.advanceTo(
        source.decodeAll(
            reader -> {
              long end =
                  reader.measure(
                      Source.counting(
                          (index, picture, counter) -> new Playback.Frame(picture, counter, oled)),
                      (time, frame) ->
                          playback.show(Ticks.toMicros(time, reader.timescale()), frame, rows));
              return Ticks.toMicros(end, reader.timescale());
            }));
  }

  private static Playback.Trace csv(Writer out, Target target) {
    return (seconds, a) ->
        Failure.on(
            target.path(),
            () ->
                out.append(
                    Text.format(
                        "%.6f,%.6f,%.6f,%.6f\n", seconds, a.backlight(), a.gain(), a.offset())));
  }

  private void print(Playback playback, DisplayProfile profile, boolean pictures, Console console) {
    boolean oled = display.isOled();
    String model = oled ? DisplayOptions.OLED : profile.name();
    boolean paysOff = profile.paysOff(playback.meanMilliwatts());
    if (json) {
      String worst = pictures ? "worstFramePsnr" : "worstSamplePsnr";
      Map<String, @Nullable Object> result =
          Json.object(
              "version",
              1,
              "model",
              model,
              "frames",
              playback.frames(),
              "modelledSavingPercent",
              100 * playback.saving(),
              worst,
              playback.worstPsnr(),
              "contrastFrames",
              playback.contrastFrames(),
              "largestStepPercent",
              100 * playback.largestStep(),
              "largestBacklightStepPercent",
              100 * playback.largestBacklightStep(),
              "paysOff",
              oled ? null : paysOff);
      if (playback.contrastFrames() == playback.frames()) {
        // No frame counts, and null would mean lossless.
        result.remove(worst);
      }
      console.printJson(result);
      return;
    }
    console.print(
        "frames           %d%s",
        playback.frames(), pictures ? "" : " (no pictures: played at about 30 Hz)");
    console.print(
        "modelled saving  %.1f %% of the display's power (model: %s)",
        100 * playback.saving(), model);
    console.print(
        "worst PSNR       %s%s",
        playback.contrastFrames() == playback.frames()
            ? "-"
            : Summary.decibels(playback.worstPsnr()),
        playback.contrastFrames() == 0
            ? ""
            : " (" + playback.contrastFrames() + " frames with a contrast window are not counted)");
    console.print(
        "largest step     %.2f %% of the clip level, %.2f %% of the backlight",
        100 * playback.largestStep(), 100 * playback.largestBacklightStep());
    if (oled) {
      console.print(
          "An OLED draws power for the light that it emits. Dimming it and brightening the pixels saves");
      console.print("nothing; what is saved above is only the light that was clipped away.");
    } else if (profile.compensationMilliwatts() > 0) {
      console.print(
          "net of the GPU   %+.0f mW: dimming %s",
          profile.power().milliwatts(1)
              - playback.meanMilliwatts()
              - profile.compensationMilliwatts(),
          paysOff ? "pays off" : "does not pay off");
    }
  }
}
