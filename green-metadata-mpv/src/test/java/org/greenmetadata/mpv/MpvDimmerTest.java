package org.greenmetadata.mpv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.ffmpeg.DecodeOptions;
import org.greenmetadata.ffmpeg.VideoFrame;
import org.greenmetadata.ffmpeg.VideoReader;
import org.greenmetadata.picture.Histogram;
import org.greenmetadata.picture.HistogramCounter;
import org.greenmetadata.player.Adjustment;
import org.greenmetadata.testing.Ffmpeg;
import org.greenmetadata.testing.Laptop;
import org.greenmetadata.testing.Programs;
import org.greenmetadata.toolkit.GreenFile;
import org.greenmetadata.toolkit.GreenMetadata;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MpvDimmerTest {
  @TempDir static Path media;
  @TempDir Path folder;
  private Laptop laptop;

  /**
   * Grey that turns white at 8 s, as MP4, TS and Matroska with a side file, and once without
   * metadata.
   */
  @BeforeAll
  static void makeFilms() throws IOException {
    Ffmpeg.run(
        "-f lavfi -i color=s=256x48:d=9,geq=lum='if(lt(T,8),60+X/4,235)':cb=128:cr=128 -c:v mpeg4 -q:v 1 -g 25 %",
        media.resolve("plain.mp4"));
    for (String name : List.of("plain.ts", "film.mkv")) {
      Ffmpeg.run(
          "-i % -c copy -bsf:v dump_extra %", media.resolve("plain.mp4"), media.resolve(name));
    }
    for (String type : List.of("mp4", "ts")) {
      try (GreenFile file = GreenMetadata.DEFAULT.open(media.resolve("plain." + type))) {
        file.mux(media.resolve("film." + type));
      }
    }
    Ffmpeg.run("-i % -c copy -live 1 %", media.resolve("plain.mp4"), media.resolve("endless.mkv"));
    for (String name : List.of("film.mkv", "endless.mkv")) {
      try (GreenFile file = GreenMetadata.DEFAULT.open(media.resolve(name))) {
        file.analyze(media.resolve(name + ".json"));
      }
    }
  }

  @BeforeEach
  void makeLaptop() {
    laptop = Laptop.in(folder);
  }

  private Show play(List<String> films, String... options) throws Exception {
    // These play in real time. The test of the script stands for them in a quick run.
    Programs.onlyInFullRun();
    Path socket = folder.resolve("socket");
    Object[] words =
        Stream.of(
                Stream.of(laptop.sysfs()),
                films.stream().map(media::resolve),
                Show.options(socket, options).stream())
            .flatMap(part -> part)
            .toArray();
    return new Show(laptop, Programs.java(List.of(), Show.class, words), socket);
  }

  private Show play(String... options) throws Exception {
    return play(List.of("film.mp4"), options);
  }

  @ParameterizedTest
  @ValueSource(strings = {"film.mp4", "film.ts", "film.mkv"})
  void everyFrameKeepsItsLightItsPsnrAndTheBoundOnSteps(String film) throws Exception {
    List<Histogram> pictures = new ArrayList<>();
    try (VideoReader reader = VideoReader.open(media.resolve(film), DecodeOptions.DEFAULT)) {
      reader.<Histogram>measure(
          () -> (index, picture) -> new HistogramCounter().count(picture),
          (time, histogram) -> pictures.add(histogram));
    }
    try (Show show = play(List.of(film), "--pause", "--start=0.2")) {
      // In a pause the ramp goes by the clock.
      show.awaitDimmed();
      show.send("set_property", "pause", false);
      show.await("the end", () -> show.seconds() > 8.9);
      assertThat(show.frames).hasSizeGreaterThan(150).anyMatch(frame -> frame.gain() > 1.3);
      for (Show.Frame frame : show.frames) {
        assertThat(
                pictures
                    .get((int) Math.round(25 * frame.seconds()))
                    .psnr((int) (255 / frame.gain())))
            .as("%s", frame)
            .isGreaterThanOrEqualTo(40);
      }
      for (int i = 1; i < show.contrasts.size(); i++) {
        assertThat((100 + show.contrasts.get(i)) / (100 + show.contrasts.get(i - 1)))
            .isCloseTo(1, within(31 / 2048.0));
      }
      // The watcher may read the panel between the two commands, or some frames late.
      assertThat(IntStream.range(1, show.frames.size() - 5))
          .allMatch(
              i ->
                  show.frames.subList(i - 1, i + 6).stream()
                      .anyMatch(
                          near ->
                              Math.abs(
                                      Math.pow(near.gain(), 2.2)
                                              * show.frames.get(i).brightness()
                                              / 800
                                          - 1)
                                  <= 0.01));
    }
  }

  @Test
  void aRampThatHasFallenBehindCatchesUp() throws Exception {
    try (Show show = play("--pause", "--start=3")) {
      show.await("dimming", () -> show.gain() > 1.4);
      Programs.run(List.of("sh", "-c", "kill -STOP " + show.dimmer.pid()));
      show.send("set_property", "pause", false);
      show.await("the white", () -> show.seconds() > 8.2);
      show.send("set_property", "pause", true);
      int before = show.contrasts.size();
      Programs.run(List.of("sh", "-c", "kill -CONT " + show.dimmer.pid()));
      show.await("the full brightness", () -> show.gain() < 1.03 && laptop.brightness() > 750);
      assertThat(show.contrasts.size() - before).isLessThan(10);
    }
  }

  @Test
  void aSeekIntoTheWhiteEndsTheDimming() throws Exception {
    try (Show show = play()) {
      show.awaitDimmed();
      show.send("set_property", "pause", true);
      show.send("seek", 8.5, "absolute");
      show.await(
          "the seek", () -> show.seconds() > 8 && laptop.brightness() > 750 && show.gain() < 1.03);
    }
  }

  @Test
  void aFilmWithoutMetadataPlaysUntouchedAfterOneThatHasIt() throws Exception {
    try (Show show = play(List.of("film.mp4", "plain.mp4"))) {
      show.awaitDimmed();
      show.send("playlist-next");
      show.await(
          "the next film",
          () ->
              show.state.text("path").endsWith("plain.mp4")
                  && show.seconds() > 1
                  && show.seconds() < 3
                  && show.frames.stream()
                          .filter(frame -> frame.file().endsWith("plain.mp4"))
                          .count()
                      > 20);
      assertThat(show.frames)
          .filteredOn(frame -> frame.file().endsWith("plain.mp4") && frame.seconds() > 0.2)
          .allMatch(frame -> frame.gain() == 1 && frame.brightness() == 800);
      assertThat(show.log).content().hasLineCount(1).contains("plain.mp4", "greenmeta analyze");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"window", "mains", "monitor", "key", "hdr"})
  void itGoesBackWhenItMustNotDim(String cause) throws Exception {
    try (Show show = play("--speed=0.5")) {
      show.awaitDimmed();
      switch (cause) {
        case "window" -> show.send("set_property", "fullscreen", false);
        case "mains" -> laptop.with("power_supply/AC", "type=Mains online=1");
        case "monitor" -> laptop.with("drm/card0-HDMI-A-1", "status=connected");
        case "key" -> show.send("keypress", "Ctrl+g");
        default -> show.send("vf", "add", "format=gamma=pq");
      }
      show.awaitRestored();
      assertThat(show.seconds()).isLessThan(6);
    }
  }

  @Test
  void theUsersContrastIsKept() throws Exception {
    try (Show show = play("--contrast=10", "--pause", "--start=0.2")) {
      show.await("dimming", () -> laptop.brightness() < 700);
      show.send("set_property", "fullscreen", false);
      show.await(
          "the user's contrast",
          () -> laptop.brightness() == 800 && Math.abs(show.gain() - 1.1) < 1e-9);
    }
  }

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
  void resettingTheContrastWhileDimmedLeavesItAtZero() throws Exception {
    try (Show show = play("--pause", "--start=0.2")) {
      show.await("dimming", () -> show.gain() > 1.3);
      show.send("set_property", "contrast", 0);
      show.send("set_property", "fullscreen", false);
      show.awaitRestored();
      assertThat(show.contrasts).allMatch(contrast -> contrast >= 0);
    }
  }

  @Test
  void matroskaWithoutADurationIsDimmed() throws Exception {
    try (Show show = play(List.of("endless.mkv"))) {
      show.awaitDimmed();
      assertThat(show.seconds()).isLessThan(6);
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

  @Test
  void withTheScriptPlainMpvDims() throws Exception {
    Path script = folder.resolve("a \"folder\"/greenmeta.lua");
    Path odd = Files.createSymbolicLink(folder.resolve("s\"y\\s\n"), laptop.sysfs());
    MpvScript.install(script, Programs.java(List.of(), Show.class, odd));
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

  @Test
  void aScreenshotOfARampEqualsTheTable() throws Exception {
    Programs.onlyInFullRun();
    Programs.need(Programs.onPath("xvfb-run").isPresent(), "xvfb-run");
    Path socket = folder.resolve("socket");
    List<String> command = new ArrayList<>(List.of("xvfb-run", "-a", "-s", "-screen 0 256x48x24"));
    command.addAll(
        Programs.java(
            List.of(),
            Show.class,
            Stream.concat(
                    Stream.of(laptop.sysfs(), media.resolve("film.mp4")),
                    Show.options(
                        socket,
                        "--vo=gpu",
                        "--gpu-sw=yes",
                        "--pause",
                        "--start=0.2",
                        "--osd-level=0",
                        "--osc=no",
                        "--dither=no",
                        "--screenshot-high-bit-depth=no")
                        .stream())
                .toArray()));
    try (Show show = new Show(laptop, command, socket)) {
      show.await("dimming", () -> show.gain() > 1.25);
      // With the dimmer halted, the gain holds for the screenshot.
      show.dimmer
          .descendants()
          .filter(process -> process.info().command().orElse("").endsWith("java"))
          .forEach(java -> Programs.run(List.of("sh", "-c", "kill -STOP " + java.pid())));
      show.send("screenshot-to-file", folder.resolve("dimmed.png").toString(), "window");
      show.send("script-message", "done");
      show.await("the screenshot", () -> show.messages.contains(List.of("done")));
      byte[] table = new byte[256];
      Adjustment.compensated(DisplayProfile.DEFAULT, Math.pow(show.gain(), -2.2))
          .fillLookupTable(table);
      BufferedImage shot = ImageIO.read(folder.resolve("dimmed.png").toFile());
      int[] row = new int[256];
      try (VideoReader reader = VideoReader.open(media.resolve("film.mp4"), DecodeOptions.DEFAULT);
          VideoFrame frame = reader.next()) {
        frame.picture().readRgb(24, row);
      }
      for (int x = 2; x < 254; x++) {
        assertThat(shot.getRGB(x, 24) & 0xFF)
            .as("at %d", x)
            .isCloseTo(table[row[x] & 0xFF] & 0xFF, within(2));
      }
    }
  }
}
