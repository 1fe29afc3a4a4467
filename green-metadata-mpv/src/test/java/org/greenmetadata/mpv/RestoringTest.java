package org.greenmetadata.mpv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import org.greenmetadata.testing.Programs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Checks that the user's brightness is restored whichever process ends or fails, and that the film
 * plays on.
 */
class RestoringTest extends MpvTestBase {
  @ParameterizedTest
  @ValueSource(strings = {"quit", "crash", "signal"})
  void thePanelIsRestoredHoweverPlaybackEnds(String how) throws Exception {
    try (ObservedMpv mpv = play()) {
      mpv.awaitDimmed();
      switch (how) {
        case "quit" -> mpv.send("quit");
        case "crash" -> mpv.mpvProcess().destroyForcibly();
        default -> Programs.run(List.of("sh", "-c", "kill -TERM " + mpv.dimmer.pid()));
      }
      mpv.awaitDimmerExit();
      assertThat(laptop.brightness()).isEqualTo(800);
    }
  }

  @Test
  void thePanelIsHeldOnlyWhileItIsDimmed() throws Exception {
    try (ObservedMpv mpv = play("--start=0.2", "--speed=0.25", "--fullscreen=no")) {
      try (Panel other = Panel.open(laptop.sysfs(), null)) {
        other.set(1);
        mpv.send("set_property", "fullscreen", true);
        mpv.await("play", () -> mpv.seconds() > 0.6);
        assertThat(mpv.gain()).isEqualTo(1);
      }
      mpv.awaitDimmed();
      mpv.send("set_property", "fullscreen", false);
      mpv.await("a free panel", this::thePanelIsFree);
      assertThat(laptop.brightness()).isEqualTo(800);
    }
  }

  @Test
  void aDimmedSettingThatTheDesktopPutsBackAfterALockIsCorrected() throws Exception {
    try (ObservedMpv mpv = play("--pause", "--start=0.2")) {
      mpv.awaitDimmed();
      int saved = awaitSteadyBrightness();
      laptop.with("backlight/panel", "brightness=" + saved / 4);
      awaitSteadyBrightness();
      mpv.send("set_property", "fullscreen", false);
      mpv.await("a free panel", this::thePanelIsFree);
      assertThat(laptop.brightness()).isLessThan(800);
      laptop.with("backlight/panel", "brightness=" + saved);
      mpv.awaitRestored();
    }
  }

  private boolean thePanelIsFree() {
    try {
      Panel.open(laptop.sysfs(), null).close();
      return true;
    } catch (IOException taken) {
      return false;
    }
  }

  @Test
  void mpvPutsThePanelBackIfItQuitsJustAfterTheDimmerIsKilled() throws Exception {
    try (ObservedMpv mpv = play()) {
      mpv.awaitDimmed();
      mpv.dimmer.destroyForcibly().waitFor();
      mpv.send("quit");
      Programs.await("the full brightness", () -> laptop.brightness() == 800);
    }
  }

  @Test
  void mpvRestoresBrightnessAndContrastIfTheDimmerIsKilled() throws Exception {
    try (ObservedMpv mpv = play("--speed=0.5")) {
      mpv.awaitDimmed();
      mpv.dimmer.destroyForcibly().waitFor();
      mpv.awaitRestored();
      assertThat(mpv.mpvProcess().isAlive()).isTrue();
    }
  }

  @Test
  void theNextStartRestoresThePanelIfMpvAndTheDimmerAreKilled() throws Exception {
    try (ObservedMpv mpv = play()) {
      mpv.awaitDimmed();
      Programs.run(
          List.of("sh", "-c", "kill -KILL " + mpv.dimmer.pid() + " " + mpv.mpvProcess().pid()));
      mpv.awaitDimmerExit();
    }
    assertThat(laptop.brightness()).isLessThan(800);
    Panel.open(laptop.sysfs(), null).close();
    assertThat(laptop.brightness()).isEqualTo(800);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void withTheScriptPlainMpvDims(boolean ofAnEarlierRelease) throws Exception {
    Path script = folder.resolve("a \"folder\"/greenmeta.lua");
    Path awkwardPath = Files.createSymbolicLink(folder.resolve("s\"y\\s\n"), laptop.sysfs());
    MpvScript.install(script, Programs.java(List.of(), ObservedMpv.class, awkwardPath));
    if (ofAnEarlierRelease) {
      String commandLine =
          Files.readAllLines(script).stream()
              .filter(line -> line.startsWith("local command"))
              .findFirst()
              .orElseThrow();
      Path released = Path.of(getClass().getResource("script-version-1.lua").toURI());
      Files.writeString(
          script, Files.readString(released).replace("local command = {}", commandLine));
    }
    List<String> command = new ArrayList<>(List.of("mpv", media.resolve("film.mp4").toString()));
    command.addAll(
        ObservedMpv.options(
            folder.resolve("socket"), "--script=" + script, "--pause", "--start=0.2"));
    try (ObservedMpv mpv = new ObservedMpv(laptop, command, folder.resolve("socket"))) {
      mpv.awaitDimmed();
      mpv.send("quit");
      Programs.await("the full brightness", () -> laptop.brightness() == 800);
    }
    assertThat(MpvScript.uninstall(script)).isTrue();
  }

  @Test
  void anotherScriptOfThatNameIsLeftAlone() throws IOException {
    Path mine = Files.writeString(folder.resolve("greenmeta.lua"), "-- mine");
    assertThatThrownBy(() -> MpvScript.uninstall(mine)).hasMessageContaining("left alone");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aRefusedWriteDropsTheGainAndIsTriedAgain(boolean alsoAfterMpvHasQuit) throws Exception {
    Path brightness = laptop.sysfs().resolve("class/backlight/panel/brightness");
    try (ObservedMpv mpv = play("--pause", "--start=0.2")) {
      mpv.awaitDimmed();
      // Root may write any file, but not through a link that leads nowhere.
      Path link = Files.createSymbolicLink(folder.resolve("link"), Path.of("nowhere"));
      Files.move(link, brightness, StandardCopyOption.ATOMIC_MOVE);
      mpv.send("set_property", "fullscreen", false);
      mpv.await("the gain to go", () -> mpv.gain() == 1);
      assertThat(mpv.mpvProcess().isAlive()).isTrue();
      if (alsoAfterMpvHasQuit) {
        mpv.send("quit");
        Programs.await("mpv's end", () -> !mpv.mpvProcess().isAlive());
      }
      laptop.with("backlight/panel", "brightness=600");
      Programs.await("the user's brightness", () -> laptop.brightness() == 800);
    }
  }

  @Test
  void aRefusedSecondOpenDoesNotDropTheFirstLock() throws Exception {
    try (Panel first = Panel.open(laptop.sysfs(), null)) {
      first.set(1);
      assertThatThrownBy(() -> Panel.open(laptop.sysfs(), null))
          .hasMessageContaining("another player");
      try (ObservedMpv otherProcess = play()) {
        otherProcess.await("play", () -> otherProcess.seconds() > 1.5);
        assertThat(otherProcess.frames).allMatch(frame -> frame.brightness() == 800);
      }
    }
  }
}
