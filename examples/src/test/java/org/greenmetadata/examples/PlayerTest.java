package org.greenmetadata.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.greenmetadata.MediaFile;
import org.greenmetadata.Timeline;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.ffmpeg.Analysis;
import org.greenmetadata.generate.GeneratorSettings;
import org.greenmetadata.isobmff.Mp4File;
import org.greenmetadata.service.BacklightService;
import org.greenmetadata.testing.Ffmpeg;
import org.greenmetadata.testing.Laptop;
import org.greenmetadata.testing.Programs;
import org.greenmetadata.testing.Project;
import org.greenmetadata.ts.TsFile;
import org.greenmetadata.ts.TsOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PlayerTest {
  @TempDir Path folder;

  private Path muxed(Path video, Timeline timeline) throws IOException {
    try (MediaFile file =
        video.toString().endsWith(".ts")
            ? TsFile.open(video, TsOptions.DEFAULT)
            : Mp4File.open(video)) {
      file.mux(timeline, folder.resolve("muxed"));
    }
    return folder.resolve("muxed");
  }

  private static void assertInStep(Playback playback, Timeline timeline, double seconds)
      throws IOException {
    Playback.Frame shown = playback.nextFrame();
    assertThat(shown.seconds()).isCloseTo(seconds, within(1e-6));
    long time = timeline.startTime() + Math.round(seconds * timeline.format().timescale());
    assertThat(shown.adjustment().backlight())
        .isEqualTo(
            DisplayProfile.DEFAULT.backlightFor(
                timeline.sampleAt(time).orElseThrow().sets().get(0).clipLevel(1)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"in.mp4", "in.ts"})
  void staysInStepAcrossPauseAndSeek(String name) throws Exception {
    Ffmpeg.run("-i % -c copy %", Project.SAMPLE, folder.resolve(name));
    Timeline timeline = Analysis.of(folder.resolve(name), GeneratorSettings.DEFAULT).timeline();
    Path video = muxed(folder.resolve(name), timeline);
    try (Playback playback = new Playback(video, DisplayProfile.DEFAULT)) {
      playback.lookUp(client -> client.find(video)).join();
      assertInStep(playback, timeline, 0);
      playback.setPaused(true);
      assertThat(playback.nextFrame()).isNull();
      playback.seek(9.51);
      assertInStep(playback, timeline, 9.48);
      playback.setPaused(false);
      assertInStep(playback, timeline, 9.52);
      playback.seek(2);
      assertInStep(playback, timeline, 2);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"https://host/green", "https://host/green/"})
  void aServiceBehindAProxyKeepsItsPath(URI service) {
    assertThat(Player.metadataRoute(service, "a b.mp4"))
        .hasToString("https://host/green/v1/metadata?video=a+b.mp4");
  }

  @Test
  void playsUndimmedUntilTheServiceAnswersAndThenRampsDown() throws Exception {
    try (BacklightService service =
            BacklightService.builder(Project.SAMPLE.getParent(), folder).port(0).start();
        Playback playback = new Playback(Project.SAMPLE, DisplayProfile.DEFAULT)) {
      assertThat(playback.nextFrame().adjustment().backlight()).isEqualTo(1);
      URI route =
          Player.metadataRoute(URI.create("http://127.0.0.1:" + service.port()), "sample.mp4");
      playback.lookUp(client -> client.readSideFile(route)).join();
      assertThat(playback.nextFrame().adjustment().backlight())
          .isEqualTo(DisplayProfile.DEFAULT.backlightFor(252));
      playback.seek(4);
      assertInStep(playback, Analysis.of(Project.SAMPLE, GeneratorSettings.DEFAULT).timeline(), 4);
    }
  }

  @Test
  void theWindowDrivesTheBacklightAndRestoresItWhenKilled() throws Exception {
    Programs.need(Programs.onPath("xvfb-run").isPresent(), "Xvfb");
    Path brightness = Laptop.in(folder).sysfs().resolve("class/backlight/panel/brightness");
    Path video =
        muxed(Project.SAMPLE, Analysis.of(Project.SAMPLE, GeneratorSettings.DEFAULT).timeline());
    List<String> command = new ArrayList<>(List.of("xvfb-run", "-a"));
    command.addAll(
        Programs.java(
            List.of(), Player.class, video, "--hardware", "--sysfs", folder.resolve("sys")));
    Process process =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("log").toFile())
            .start();
    Set<String> values = new HashSet<>();
    for (int tries = 0; values.size() < 8 && tries < 1200 && process.isAlive(); tries++) {
      values.add(Files.readString(brightness));
      Thread.sleep(50);
    }
    process
        .descendants()
        .filter(child -> child.info().command().orElse("").endsWith("java"))
        .forEach(ProcessHandle::destroy);
    process.waitFor();
    assertThat(folder.resolve("log")).content().doesNotContain("Exception");
    assertThat(values).hasSize(8);
    assertThat(brightness).hasContent("800");
  }
}
