package org.greenmetadata.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.greenmetadata.json.JsonText;
import org.greenmetadata.picture.Picture;
import org.greenmetadata.picture.Plane;
import org.greenmetadata.picture.RgbLayout;
import org.greenmetadata.realtime.GameController;
import org.greenmetadata.schedule.BacklightSchedule;
import org.greenmetadata.testing.Browser;
import org.greenmetadata.testing.Ffmpeg;
import org.greenmetadata.testing.Programs;
import org.greenmetadata.testing.Project;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ScheduleTest {
  @TempDir Path folder;

  @Test
  void floorsInAnyEncodingAndNumberFormatGiveTheSameFile() throws IOException {
    String plain = "0.1\n0.1\n0.1\n0.6\n0.1\n0.1\n0.1\n";
    for (String text :
        List.of(
            plain,
            "\uFEFFMy film\r\nFloor\r\n\r\n" + plain.replace('.', ',').replace("\n", ";\r\n"),
            "# note\n" + plain.replace("0.6", "\"6e-1\""))) {
      for (Charset charset : List.of(StandardCharsets.UTF_8, StandardCharsets.UTF_16LE)) {
        Path floors = Files.writeString(folder.resolve("floors.txt"), text, charset);
        Cli.ok(
            "schedule",
            "--floors",
            floors,
            "--steps",
            10,
            "--ratio",
            0.5,
            "--hold",
            2,
            "-o",
            folder.resolve("out.csv"),
            "--force");
        assertThat(Files.readAllLines(folder.resolve("out.csv")))
            .endsWith(
                "frame,time,backlight",
                "0,0.000000,0.4",
                "2,0.066667,0.6",
                "4,0.133333,0.3",
                "6,0.200000,0.2");
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0.1/1.5|line 2: a floor must be 0 to 1",
        "0.1/oops|line 2: 'oops'",
        "NaN/0.1|line 1: 'NaN'",
        "0.1,0.2|line 1",
        "0.1/#VALUE!/0.2|line 2: '#VALUE!'",
        "floor/about 0.5/0.2|line 2: 'about 0.5'",
        "title|no floors",
        "50%|line 1"
      })
  void badFloorsNameTheLine(String lines, String cause) throws IOException {
    Path floors = Files.writeString(folder.resolve("floors.txt"), lines.replace('/', '\n'));
    assertThat(Cli.refused(floors, "schedule", "--floors", floors, "-o", folder.resolve("out.csv")))
        .contains(cause);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ssim", "percentile", "grid", "psnr"})
  void everyMethodWritesAFileThatThePlayerSideReads(String method) throws IOException {
    Cli.ok(
        "schedule",
        Project.SAMPLE,
        "--method",
        method,
        "--device",
        "nexus-9",
        "-o",
        folder.resolve("out.csv"));
    try (InputStream in = Files.newInputStream(folder.resolve("out.csv"))) {
      BacklightSchedule schedule = BacklightSchedule.read(in);
      assertThat(schedule.compensated()).isEqualTo(!method.equals("ssim"));
      assertThat(schedule.changes())
          .allMatch(
              change ->
                  change.backlight() >= 0.5
                      && change.backlight() < 1
                      && change.micros() == 40_000 * change.frame());
    }
  }

  @Test
  void compareAgreesWithSimulate() throws Exception {
    Path video = folder.resolve("small.mp4");
    Ffmpeg.run("-i % -an -vf scale=160:-2 -c:v mpeg4 -q:v 2 %", Project.SAMPLE, video);
    JsonNode methods = Cli.json("compare", video, "--json").get("methods");
    Map<String, JsonNode> byName = new HashMap<>();
    methods.forEach(method -> byName.put(method.get("name").asText(), method));
    JsonNode simulated = Cli.json("simulate", video, "--json");
    for (String field : List.of("modelledSavingPercent", "worstFramePsnr")) {
      assertThat(byName.get("green").get(field).asDouble())
          .isCloseTo(simulated.get(field).asDouble(), within(0.01));
    }
    assertThat(
            Stream.of("green", "psnr", "percentile", "grid", "ssim", "gos", "green-highlights")
                .map(name -> byName.get(name).get("framesUnderFloor").asInt()))
        .containsOnly(0);
    assertThat(byName.get("call").get("framesUnderFloor").asInt()).isPositive();
    assertThat(byName.get("ssim").get("ssim").asDouble()).isBetween(0.89, 0.93);
  }

  @Test
  void thePageOfCompareDrawsEveryMethodWithoutConsoleErrors() throws Exception {
    Cli.ok(
        "compare", Ffmpeg.clip(folder.resolve("in.mp4"), 1, ""), "-o", folder.resolve("page.html"));
    assertThat(folder.resolve("page.html")).content().contains("\"green-highlights\"");
    Programs.onlyInFullRun();
    String script =
        "const frame = document.body.appendChild(document.createElement('iframe')); frame.src = 'page.html'; await event(frame, 'load');"
            + "return frame.contentDocument.querySelectorAll('#backlight polyline').length;";
    assertThat(Browser.run(folder, script)).isEqualTo(new Browser.Outcome("11", List.of()));
  }

  @Test
  void theGameShaderEqualsItsTable() throws Exception {
    Programs.onlyInFullRun();
    GameController game = new GameController(GameController.Mode.AGGRESSIVE);
    game.update(0, Picture.rgb(RgbLayout.RGB, 1, 1, Plane.of(ByteBuffer.allocate(3), 3)));
    byte[] table = new byte[256];
    game.fillLookupTable(table);
    Cli.ok("report", Project.SAMPLE, "-o", folder.resolve("report.html"));
    // The report's painter takes any shader; here its gain feeds the gamma.
    String script =
        "const shader = "
            + JsonText.compact(GameController.FRAGMENT_SHADER.replace("uGamma", "uGain"))
            + "; const gamma = "
            + game.gamma()
            + "; const table = "
            + IntStream.range(0, 256).mapToObj(i -> table[i] & 0xFF).toList()
            + ";"
            + """
          const frame = document.body.appendChild(document.createElement('iframe'));
          frame.src = 'report.html';
          await event(frame, 'load');
          frame.contentWindow.eval('data').shader = shader;
          const ramp = new ImageData(Uint8ClampedArray.from({length: 1024}, (_, i) => i % 4 === 3 ? 255 : i >> 2), 256);
          const canvas = Object.assign(document.createElement('canvas'), {width: 256, height: 1});
          frame.contentWindow.createPainter()(canvas, ramp, gamma, 0, 1);
          const drawn = canvas.getContext('2d').getImageData(0, 0, 256, 1).data;
          return Math.max(...table.map((value, i) => Math.abs(value - drawn[4 * i])));
          """;
    assertThat(Integer.parseInt(Browser.run(folder, script).result()))
        .as("the largest difference, which rounding may make 1")
        .isLessThanOrEqualTo(1);
  }
}
