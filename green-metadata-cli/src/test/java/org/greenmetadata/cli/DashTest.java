package org.greenmetadata.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import org.greenmetadata.testing.Browser;
import org.greenmetadata.testing.Ladder;
import org.greenmetadata.testing.Programs;
import org.greenmetadata.testing.Programs.Result;
import org.greenmetadata.testing.Project;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DashTest {

  @TempDir static Path shared;
  private static Path muxed;
  @TempDir Path folder;

  @BeforeAll
  static void packageOnce() {
    muxed = shared.resolve("out.mpd");
    Cli.ok("dash", Ladder.write(shared, ""), "-o", muxed);
  }

  @Test
  void planningStaysInItsBudgetAndBeatsTheOtherStrategies() {
    JsonNode range = Cli.json("simulate", muxed, "--json");
    double least = range.get("cheapestJoules").asDouble();
    for (double share : new double[] {0.25, 0.5, 0.75}) {
      double budget = least + share * (range.get("bestJoules").asDouble() - least);
      JsonNode strategies =
          Cli.json("simulate", muxed, "--budget", budget, "--json").get("strategies");
      assertThat(strategies.at("/2/playedPercent").asDouble()).isEqualTo(100);
      assertThat(strategies.at("/2/meanPsnr").asDouble())
          .isGreaterThan(strategies.at("/0/meanPsnr").asDouble())
          .isGreaterThan(strategies.at("/1/meanPsnr").asDouble());
    }
  }

  @Test
  void aTrackThatTheStrategiesIgnoreGetsAWarning() {
    Result withTrack = Cli.ok("simulate", muxed, "--track", 2);
    assertThat(withTrack.out()).isEqualTo(Cli.ok("simulate", muxed).out());
    assertThat(withTrack.err()).contains("warning", "add --battery");
    assertThat(Cli.ok("simulate", muxed, "--track", 2, "--battery", 100).err()).isEmpty();
  }

  @Test
  void tooLittleEnergyIsRefused() {
    double least = Cli.json("simulate", muxed, "--json").get("cheapestJoules").asDouble();
    assertThat(Cli.refused(muxed, "simulate", muxed, "--budget", least - 0.1))
        .contains("nothing reaches the end");
  }

  @Test
  void tooLittleBandwidthIsRefused() {
    assertThat(Cli.refused(muxed, "simulate", muxed, "--bandwidth", 1))
        .contains("no representation fits");
  }

  @Test
  void aSegmentIsNeverReplaced() {
    Path segment = shared.resolve("init-stream0.m4s");
    assertThat(Cli.refused(segment, "dash", shared.resolve("in.mpd"), "-o", segment, "--force"))
        .contains("not replaced");
  }

  @Test
  void aSecondRunSaysThatItReplaces() {
    assertThat(Cli.ok("dash", muxed, "-o", folder.resolve("again.mpd"), "--levels", "33").err())
        .contains("replaced");
  }

  @Test
  void aBadManifestGetsOneLine() throws IOException {
    Path in = Files.writeString(folder.resolve("in.mpd"), "<MPD type='dynamic'/>");
    assertThat(Cli.refused(in, "dash", in, "-o", folder.resolve("out.mpd"))).contains("dynamic");
  }

  /** One period's tracks are addressed by a SegmentBase, and several periods' by SegmentLists. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void shakaPlayerPlaysTheResult(int periods) throws Exception {
    Programs.onlyInFullRun();
    Path shaka =
        Project.ROOT.resolve(".ci/node_modules/shaka-player/dist/shaka-player.compiled.js");
    Programs.need(Files.exists(shaka), "Shaka Player (npm install --prefix .ci)");
    Files.copy(shaka, shared.resolve("shaka.js"), StandardCopyOption.REPLACE_EXISTING);
    String period = "<Period duration='PT" + 12 / periods + "S'>$1</Period>";
    Path in =
        Files.writeString(
            shared.resolve("periods.mpd"),
            Files.readString(shared.resolve("in.mpd"))
                .replaceFirst("(?s)<Period[^>]*>(.*)</Period>", period.repeat(periods)));
    Cli.ok("dash", in, "-o", shared.resolve("played.mpd"), "--force");
    String load =
        """
        await event(document.body.appendChild(Object.assign(document.createElement('script'), {src: 'shaka.js'})), 'load');
        const player = new shaka.Player();
        await player.attach(video);
        await player.load('played.mpd');
        if (player.getVariantTracks().length !== 3) return 'tracks are missing';
        """;
    assertThat(Browser.run(shared, BrowserTest.VIDEO + load + BrowserTest.PLAY).result())
        .endsWith("wide, 12 s, true");
  }
}
