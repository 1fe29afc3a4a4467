package org.greenmetadata.cli;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Stream;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.json.JsonText;
import org.greenmetadata.toolkit.FileKind;
import org.greenmetadata.toolkit.GreenFile;
import org.greenmetadata.toolkit.GreenMetadata;
import org.greenmetadata.toolkit.Notice;
import org.greenmetadata.toolkit.Viewing;
import org.greenmetadata.toolkit.result.Simulation;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * {@code greenmeta simulate}: plays a video on a modelled display and battery, or a DASH manifest
 * on an energy budget.
 */
@Command(
    name = "simulate",
    description = "Play a video through the optimizer and print the modelled saving.")
final class SimulateCommand extends BaseCommand {
  @Parameters(
      paramLabel = "IN",
      description = "A video, metadata alone, a playlist or a manifest: a path or an address.")
  private InputName input;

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
      description = "Play the metadata in this file or at this address, and not the video's own.")
  private @Nullable InputName metadata;

  @Option(
      names = "--pictures",
      description =
          "At an address: download and decode the video, to get the result of a file on disk.")
  private boolean pictures;

  @Option(names = "--force", description = "Replace an existing trace.")
  private boolean force;

  @Option(names = "--json", description = "Print the result as JSON.")
  private boolean json;

  @Mixin private DisplayOptions display = new DisplayOptions();
  @Mixin private PolicyOptions policy = new PolicyOptions();
  @Mixin private VideoOptions video = new VideoOptions();
  @Mixin private HeaderOptions headers = new HeaderOptions();
  @Mixin private FolderOptions folders = new FolderOptions();
  @Mixin private StreamingSimulation streaming = new StreamingSimulation();

  @Override
  int run(Console console) throws IOException {
    Viewing withBattery = viewingWithBattery();
    boolean oled = display.isOled();
    DisplayProfile profile = oled ? DisplayProfile.DEFAULT : display.profile();
    Viewing viewing =
        (oled ? withBattery.withOled() : withBattery.withDisplay(profile))
            .withPolicy(policy.policy());
    GreenMetadata toolkit =
        folders
            .applyTo(headers.applyTo(video.toolkit(console)), input)
            .withOverwrite(force)
            .withProtectedFiles(headers.filesWith(policy.filesWith(display)));
    try (GreenFile file = input.open(toolkit, metadata)) {
      if (comparesStrategies(file, console)) {
        return streaming.run(file, profile, json, console);
      }
      boolean savesDownload =
          input.isAddress() && !oled && !pictures && metadata == null && file.hasSeparateMetadata();
      Viewing chosen = savesDownload ? viewing.withoutPictures() : viewing;
      Simulation result = trace == null ? file.simulate(chosen) : file.simulate(chosen, trace);
      // For a playlist, even asking whether it has pictures would download segments.
      if (savesDownload && (file.kind() == FileKind.PLAYLIST || file.hasPictures())) {
        console.notice(
            new Notice(
                file.name(),
                Notice.Kind.NOTE,
                "its metadata is played alone; --pictures downloads the video and plays that too"));
      }
      print(result, profile, !savesDownload && file.hasPictures(), console);
    }
    return 0;
  }

  /**
   * Returns whether to compare the streaming strategies on a DASH manifest, and not to play one
   * video. It refuses a mix of the options for the two.
   */
  private boolean comparesStrategies(GreenFile file, Console console) {
    boolean manifest = file.kind() == FileKind.XML;
    boolean playsOneVideo =
        !manifest
            || display.isOled()
            || given(
                "--battery",
                "--trace",
                "--metadata",
                "--policy",
                "--lossless",
                "--quality",
                "--pictures");
    if ((playsOneVideo && given(StreamingSimulation.NAMES)) || (!manifest && given("--base-url"))) {
      throw new BadUsage(
          "a DASH manifest takes an LCD and "
              + String.join(", ", StreamingSimulation.NAMES)
              + " and --base-url; a video takes the other options");
    }
    if (!playsOneVideo && given("--track")) {
      console.notice(
          new Notice(
              file.name(),
              Notice.Kind.WARNING,
              "the strategies choose among all videos; add --battery to play only --track's"));
    }
    return !playsOneVideo;
  }

  /** Parses {@code --battery}: one percentage, or those at the video's start and end. */
  private Viewing viewingWithBattery() {
    double[] ends =
        Stream.of(battery.split("\\.\\.", -1)).mapToDouble(part -> percentage(part)).toArray();
    if (ends.length > 2 || Arrays.stream(ends).anyMatch(level -> level < 0 || level > 100)) {
      throw new BadUsage(
          "--battery takes a percentage such as 80, or a course such as 90..5, not '"
              + battery
              + "'");
    }
    return Viewing.DEFAULT.withBattery(ends[0], ends[ends.length - 1]);
  }

  /** Parses a percentage such as 80, 80% or 80,5, and returns -1 for any other text. */
  private static double percentage(String text) {
    try {
      return new BigDecimal(text.replaceFirst("%$", "").replace(',', '.')).doubleValue();
    } catch (NumberFormatException e) {
      return -1;
    }
  }

  private void print(
      Simulation playback, DisplayProfile profile, boolean decoded, Console console) {
    boolean oled = display.isOled();
    String model = oled ? DisplayOptions.OLED : profile.name();
    double fullMilliwatts = profile.power().milliwatts(1);
    boolean paysOff = profile.paysOff((1 - playback.saving()) * fullMilliwatts);
    if (json) {
      String worst = decoded ? "worstFramePsnr" : "worstSamplePsnr";
      Map<String, @Nullable Object> result =
          JsonText.object(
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
        // Every frame has a contrast window, so there is no worst PSNR; null would mean lossless.
        result.remove(worst);
      }
      console.printJson(result);
      return;
    }
    console.print(
        "frames           %d%s",
        playback.frames(), decoded ? "" : " (no pictures: played at about 30 Hz)");
    console.print(
        "modelled saving  %.1f %% of the display's power (model: %s)",
        100 * playback.saving(), model);
    console.print(
        "worst PSNR       %s%s",
        playback.contrastFrames() == playback.frames()
            ? "-"
            : Summaries.decibels(playback.worstPsnr()),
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
          playback.saving() * fullMilliwatts - profile.compensationMilliwatts(),
          paysOff ? "pays off" : "does not pay off");
    }
  }
}
