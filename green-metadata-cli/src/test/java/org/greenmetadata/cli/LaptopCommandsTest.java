package org.greenmetadata.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.greenmetadata.testing.Laptop;
import org.greenmetadata.testing.Programs;
import org.greenmetadata.testing.Programs.Result;
import org.greenmetadata.testing.Project;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LaptopCommandsTest {
  @TempDir Path folder;

  private Result separately(Map<String, String> environment, Object... args) {
    ProcessBuilder builder = new ProcessBuilder(Cli.inNewJvm(List.of("-verbose:class"), args));
    builder.environment().putAll(environment);
    return Programs.run(builder);
  }

  @Test
  void withoutABacklightOneLineSaysSo() {
    assertThat(
            Cli.refused(
                folder.resolve("class/backlight"), "play", Project.SAMPLE, "--sysfs", folder))
        .contains("no backlight");
  }

  @Test
  void withoutMpvOneLineSaysSo() {
    Result result =
        separately(
            Map.of("PATH", folder.toString()),
            "play",
            Project.SAMPLE,
            "--sysfs",
            Laptop.in(folder).sysfs());
    assertThat(result.exit()).isEqualTo(1);
    assertThat(result.err()).hasLineCount(1).contains("mpv cannot be started");
  }

  @Test
  void playHandsMpvItsOptionsAndLoadsNoFfmpeg() {
    Programs.need(Programs.onPath("mpv").isPresent(), "mpv");
    Cli.ok("mux", Project.SAMPLE, "-o", folder.resolve("a.mp4"));
    Result result =
        separately(
            Map.of(),
            "play",
            folder.resolve("a.mp4"),
            "--sysfs",
            Laptop.in(folder).sysfs(),
            "--",
            "--no-config",
            "--vo=null",
            "--fullscreen",
            "--length=2");
    assertThat(result.exit()).as("%s", result.err()).isZero();
    assertThat(result.out())
        .contains("org.greenmetadata.player.PowerOptimizer")
        .doesNotContain("org.bytedeco.");
  }

  @Test
  void theScriptIsInstalledWithTheOptionsAndRemoved() {
    Map<String, String> home = Map.of("MPV_HOME", folder.toString());
    separately(home, "play", "--install", "--lossless", "--sysfs", ".");
    assertThat(folder.resolve("scripts/greenmeta.lua"))
        .content()
        .contains("\"--lossless=true\", \"--sysfs=/", "\"--attach\"}");
    separately(home, "play", "--uninstall");
    assertThat(folder.resolve("scripts")).isEmptyDirectory();
  }

  @Test
  void aUserOfTheOldConfigurationFolderKeepsIt() throws IOException {
    Files.createDirectory(folder.resolve(".mpv"));
    separately(Map.of("HOME", folder.toString(), "XDG_CONFIG_HOME", ""), "play", "--install");
    assertThat(folder.resolve(".mpv/scripts/greenmeta.lua")).exists();
    assertThat(folder.resolve(".config")).doesNotExist();
  }

  @Test
  void withOnlyFlatpaksMpvNothingIsInstalled() throws IOException {
    Files.createDirectories(folder.resolve(".var/app/io.mpv.Mpv"));
    String here = folder.toString();
    Result result =
        separately(Map.of("HOME", here, "MPV_HOME", here, "PATH", here), "play", "--install");
    assertThat(result.exit()).isEqualTo(1);
    assertThat(result.err()).hasLineCount(1).contains("Flatpak");
    assertThat(folder.resolve("scripts")).doesNotExist();
  }

  @Test
  void playFindsTheCalibratedProfileAndPlaysAlsoIfItIsDamaged() throws IOException {
    Programs.need(Programs.onPath("mpv").isPresent(), "mpv");
    Path profile = Files.createDirectory(folder.resolve("greenmeta")).resolve("profile.json");
    Files.writeString(profile, "{\"response\": {\"settings\": [0, 1], \"light\": [1]}}");
    Result result =
        separately(
            Map.of("XDG_CONFIG_HOME", folder.toString()),
            "play",
            Project.SAMPLE,
            "--sysfs",
            Laptop.in(folder).sysfs(),
            "--",
            "--no-config",
            "--vo=null",
            "--frames=1");
    assertThat(result.exit()).isZero();
    assertThat(result.err()).contains(profile + ": ", "the profile is not used");
  }

  @Test
  void qualityIsAPolicyOfOnePsnr() throws IOException {
    Path policy =
        Files.writeString(
            folder.resolve("policy.json"),
            "{\"thresholds\": [], \"psnrs\": [35], \"contrastBelow\": 0}");
    Path metadata = folder.resolve("metadata.json");
    Cli.ok("analyze", Project.SAMPLE, "-o", metadata);
    assertThat(Cli.ok("simulate", metadata, "--battery", "5", "--quality", "35"))
        .isEqualTo(Cli.ok("simulate", metadata, "--battery", "5", "--policy", policy))
        .isNotEqualTo(Cli.ok("simulate", metadata, "--battery", "5"));
  }

  @Test
  void calibrateRefusesMainsAndWritesNothing() {
    Result result =
        Cli.run(
            "calibrate",
            "-o",
            folder.resolve("p.json"),
            "--sysfs",
            Laptop.in(folder).with("power_supply/BAT0", "status=Full").sysfs());
    assertThat(result.exit()).isEqualTo(1);
    assertThat(result.err()).hasLineCount(1).contains("on mains");
    assertThat(folder.resolve("p.json")).doesNotExist();
  }
}
