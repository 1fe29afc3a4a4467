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

/** The user's brightness comes back, whatever ends or fails, and the film plays on. */
class RestoringTest extends Screening {
  @ParameterizedTest
  @ValueSource(strings = {"quit", "crash", "signal"})
  void thePanelIsRestoredHoweverItEnds(String how) throws Exception {
    try (Show show = play()) {
      show.awaitDimmed();
      switch (how) {
        case "quit" -> show.send("quit");
        case "crash" -> show.mpvProcess().destroyForcibly();
        default -> Programs.run(List.of("sh", "-c", "kill -TERM " + show.dimmer.pid()));
      }
      show.dimmer.waitFor();
      assertThat(laptop.brightness()).isEqualTo(800);
    }
  }

  @Test
  void thePanelIsHeldOnlyWhileItIsDimmed() throws Exception {
    try (Show show = play("--start=0.2", "--speed=0.25", "--fullscreen=no")) {
      try (Panel other = Panel.open(laptop.sysfs(), null)) {
        other.set(1);
        show.send("set_property", "fullscreen", true);
        show.await("play", () -> show.seconds() > 0.6);
        assertThat(show.gain()).isEqualTo(1);
      }
      show.awaitDimmed();
      show.send("set_property", "fullscreen", false);
      show.await("a free panel", this::thePanelIsFree);
      assertThat(laptop.brightness()).isEqualTo(800);
    }
  }

  @Test
  void aDimmedSettingThatTheDesktopPutsBackAfterALockIsCorrected() throws Exception {
    try (Show show = play("--pause", "--start=0.2")) {
      show.awaitDimmed();
      int saved = awaitASteadyBrightness();
      laptop.with("backlight/panel", "brightness=" + saved / 4);
      awaitASteadyBrightness();
      show.send("set_property", "fullscreen", false);
      show.await("a free panel", this::thePanelIsFree);
      assertThat(laptop.brightness()).isLessThan(800);
      laptop.with("backlight/panel", "brightness=" + saved);
      show.awaitRestored();
    }
  }

  private int awaitASteadyBrightness() throws InterruptedException {
    int before;
    do {
      before = laptop.brightness();
      Thread.sleep(1000);
    } while (laptop.brightness() != before);
    return before;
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
    try (Show show = play()) {
      show.awaitDimmed();
      show.dimmer.destroyForcibly().waitFor();
      show.send("quit");
      Programs.await("the full brightness", () -> laptop.brightness() == 800);
    }
  }

  @Test
  void mpvPutsBothBackIfTheDimmerIsKilled() throws Exception {
    try (Show show = play("--speed=0.5")) {
      show.awaitDimmed();
      show.dimmer.destroyForcibly().waitFor();
      show.awaitRestored();
      assertThat(show.mpvProcess().isAlive()).isTrue();
    }
  }

  @Test
  void theNextStartPutsThePanelBackIfBothAreKilled() throws Exception {
    try (Show show = play()) {
      show.awaitDimmed();
      Programs.run(
          List.of("sh", "-c", "kill -KILL " + show.dimmer.pid() + " " + show.mpvProcess().pid()));
      show.dimmer.waitFor();
    }
    assertThat(laptop.brightness()).isLessThan(800);
    Panel.open(laptop.sysfs(), null).close();
    assertThat(laptop.brightness()).isEqualTo(800);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void withTheScriptPlainMpvDims(boolean ofAnEarlierRelease) throws Exception {
    Path script = folder.resolve("a \"folder\"/greenmeta.lua");
    Path odd = Files.createSymbolicLink(folder.resolve("s\"y\\s\n"), laptop.sysfs());
    MpvScript.install(script, Programs.java(List.of(), Show.class, odd));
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
        Show.options(folder.resolve("socket"), "--script=" + script, "--pause", "--start=0.2"));
    try (Show show = new Show(laptop, command, folder.resolve("socket"))) {
      show.awaitDimmed();
      show.send("quit");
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
    try (Show show = play("--pause", "--start=0.2")) {
      show.awaitDimmed();
      // Root may write any file, but not through a link that leads nowhere.
      Path link = Files.createSymbolicLink(folder.resolve("link"), Path.of("nowhere"));
      Files.move(link, brightness, StandardCopyOption.ATOMIC_MOVE);
      show.send("set_property", "fullscreen", false);
      show.await("the gain to go", () -> show.gain() == 1);
      assertThat(show.mpvProcess().isAlive()).isTrue();
      if (alsoAfterMpvHasQuit) {
        show.send("quit");
        Programs.await("mpv's end", () -> !show.mpvProcess().isAlive());
      }
      laptop.with("backlight/panel", "brightness=600");
      Programs.await("the user's brightness", () -> laptop.brightness() == 800);
    }
  }

  @Test
  void aRefusedSecondOpeningLeavesTheFirstItsLock() throws Exception {
    try (Panel first = Panel.open(laptop.sysfs(), null)) {
      first.set(1);
      assertThatThrownBy(() -> Panel.open(laptop.sysfs(), null))
          .hasMessageContaining("another player");
      try (Show otherProcess = play()) {
        otherProcess.await("play", () -> otherProcess.seconds() > 1.5);
        assertThat(otherProcess.frames).allMatch(frame -> frame.brightness() == 800);
      }
    }
  }
}
