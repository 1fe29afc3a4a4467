package org.greenmetadata.mpv;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.StandardCopyOption;
import java.util.List;
import org.greenmetadata.testing.Programs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Checks the cases in which a real mpv must not be dimmed, and what the user is told. */
class NotDimmingTest extends MpvTestBase {
  @Test
  void aFilmWithoutMetadataPlaysUntouchedAfterOneThatHasIt() throws Exception {
    try (ObservedMpv mpv = play(List.of("film.mp4", "plain.mp4"))) {
      mpv.awaitDimmed();
      mpv.send("playlist-next");
      mpv.await(
          "the next film",
          () ->
              mpv.state.text("path").endsWith("plain.mp4")
                  && mpv.seconds() > 1
                  && mpv.seconds() < 3
                  && mpv.frames.stream().filter(frame -> frame.file().endsWith("plain.mp4")).count()
                      > 20);
      assertThat(mpv.frames)
          .filteredOn(frame -> frame.file().endsWith("plain.mp4") && frame.seconds() > 0.2)
          .allMatch(frame -> frame.gain() == 1 && frame.brightness() == 800);
      mpv.await("a line", () -> !mpv.printedLines().isEmpty());
      assertThat(mpv.log).content().hasLineCount(1).contains("plain.mp4", "greenmeta analyze");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"window", "mains", "monitor", "key", "hdr"})
  void theBrightnessIsRestoredWhenAReasonNotToDimArises(String cause) throws Exception {
    try (ObservedMpv mpv = play("--speed=0.5")) {
      mpv.awaitDimmed();
      switch (cause) {
        case "window" -> mpv.send("set_property", "fullscreen", false);
        case "mains" -> laptop.with("power_supply/AC", "type=Mains online=1");
        case "monitor" -> laptop.with("drm/card0-HDMI-A-1", "status=connected");
        case "key" -> mpv.send("keypress", "Ctrl+g");
        default -> mpv.send("vf", "add", "format=gamma=pq");
      }
      mpv.awaitRestored();
      assertThat(mpv.seconds()).isLessThan(6);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "film.mp4,--vf=lavfi=[negate],reset mpv's vf",
    "film.mp4,--lavfi-complex=[vid1]negate[vo],reset mpv's lavfi-complex",
    "film.mp4,--glsl-shaders=any.glsl,reset mpv's glsl-shaders",
    "film.mp4,--saturation=50,reset mpv's saturation",
    "film.mp4,--gamma-factor=2,reset mpv's gamma-factor",
    "film.mp4,--correct-pts=no,clock is not the file's",
    "film.mp4,--fullscreen=no,press f",
    "halves.edl,--fullscreen,clock is not the file's"
  })
  void aCurableReasonIsPrintedOnceAndNothingIsDimmed(String film, String option, String message)
      throws Exception {
    Files.writeString(media.resolve("halves.edl"), "# mpv EDL v0\nfilm.mp4,5,4\nfilm.mp4,0,5\n");
    Files.copy(
        media.resolve("film.mkv.json"),
        media.resolve("halves.edl.json"),
        StandardCopyOption.REPLACE_EXISTING);
    try (ObservedMpv mpv = play(List.of(film), option)) {
      mpv.await("a line", () -> !mpv.printedLines().isEmpty());
      double then = mpv.seconds();
      mpv.await("more frames", () -> mpv.seconds() > then + 0.3);
      assertThat(mpv.printedLines()).singleElement().asString().contains(message);
      assertThat(mpv.frames).allMatch(frame -> frame.gain() == 1 && frame.brightness() == 800);
    }
  }

  @Test
  void theBrightnessIsBackWhileAnotherWindowHasTheFocus() throws Exception {
    try (ObservedMpv mpv = playInWindow("--pause", "--start=0.2")) {
      mpv.awaitDimmed();
      Process other =
          desktop().start("mpv", "--no-config", "--vo=x11", "--force-window=yes", "--idle=yes");
      mpv.awaitRestored();
      other.destroy();
      mpv.awaitDimmed();
      assertThat(mpv.printedLines()).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"plain.mkv", "it's $HOME; a \"film\".mkv", "-o.mkv"})
  void aShellGetsTheFilesNameBackFromTheHint(String name) {
    assertThat(Programs.run(List.of("sh", "-c", "printf %s " + Film.shellQuote(name))).out())
        .isEqualTo(name.startsWith("-") ? "./" + name : name);
  }
}
