package org.greenmetadata.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.greenmetadata.testing.Ffmpeg;
import org.greenmetadata.testing.Programs;
import org.greenmetadata.testing.Programs.Result;
import org.greenmetadata.testing.Project;
import org.greenmetadata.testing.Timelines;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever goes wrong, the input is intact and nothing half written has the output's name. */
class BadInputTest {
  @TempDir Path folder;

  private static List<String> separately(String jvmOption, Object... args) {
    return Cli.inNewJvm(List.of(jvmOption), args);
  }

  @Test
  void whatIsNoUsableVideoGetsItsCause() throws IOException {
    byte[] sample = Files.readAllBytes(Project.SAMPLE);
    byte[] noise = new byte[50_000];
    new Random(1).nextBytes(noise);
    String key = "00112233445566778899aabbccddeeff";
    Ffmpeg.run("-f lavfi -i sine=d=1 %", folder.resolve("audio.mp4"));
    Map<Path, String> causes =
        Map.of(
            folder.resolve("missing.mp4"), "no such file",
            Files.createDirectory(folder.resolve("folder.mp4")), "is a folder",
            Files.createFile(folder.resolve("empty.mp4")), "the file is empty",
            Files.write(folder.resolve("noise.mp4"), noise), "not a video file in any known format",
            Files.write(folder.resolve("cut.mp4"), Arrays.copyOf(sample, sample.length / 2)),
                "cut off",
            folder.resolve("audio.mp4"), "there is no video in it",
            Ffmpeg.clip(
                    folder.resolve("encrypted.mp4"),
                    1,
                    "-encryption_scheme cenc-aes-ctr -encryption_key "
                        + key
                        + " -encryption_kid "
                        + key),
                "the video is encrypted");
    int files = folder.toFile().list().length;
    causes.forEach(
        (file, cause) -> {
          for (String command : List.of("mux", "analyze")) {
            assertThat(Cli.refused(file, command, file, "-o", folder.resolve("out.mp4")))
                .contains(cause);
          }
        });
    assertThat(folder.toFile().list()).hasSize(files);
  }

  @Test
  void theOutputNeverReplacesTheInputOrWithoutForceAnythingElse() throws IOException {
    Path in = Files.copy(Project.SAMPLE, folder.resolve("in.mp4"));
    for (Path alias :
        List.of(
            in,
            Files.createSymbolicLink(folder.resolve("soft.mp4"), in),
            Files.createLink(folder.resolve("hard.mp4"), in),
            folder.resolve("./in.mp4"))) {
      for (String command :
          List.of("mux", "analyze", "strip", "extract", "report", "schedule", "compare", "dash")) {
        assertThat(Cli.refused(alias, command, in, "-o", alias, "--force")).contains("same file");
      }
    }
    Path other = Files.writeString(folder.resolve("other.mp4"), "mine");
    assertThat(Cli.refused(other, "mux", in, "-o", other)).contains("--force");
    assertThat(other).hasContent("mine");
    assertThat(in).hasSameBinaryContentAs(Project.SAMPLE);
  }

  @Test
  void oddNamesAreOnlyNames() throws IOException {
    Path clip = Ffmpeg.clip(folder.resolve("clip.mp4"), 0.2, "");
    Programs.need(Programs.onPath("sh").isPresent(), "a Unix shell");
    for (String name :
        List.of("-a b.mp4", "concat:x|y.mp4", "@pipe:0 %d.mp4", "\u6620\u753b \u0444.mp4")) {
      // Through the launchers' script in the C locale, where Java alone could not open the last.
      Files.writeString(folder.resolve("name"), name);
      String script =
          ". \"$0\"; n=$(cat name); cp clip.mp4 \"./$n\"; (run_java \"$1\" \"$2\" mux -o \"out $n\" -- \"$n\") && cmp clip.mp4 \"./$n\" && rm -- \"$n\" \"out $n\"";
      ProcessBuilder builder =
          new ProcessBuilder(
              "sh",
              "-c",
              script,
              Project.ROOT.resolve("scripts/java.sh").toString(),
              System.getProperty("java.class.path"),
              Main.class.getName());
      builder.directory(clip.getParent().toFile()).environment().put("LC_ALL", "C");
      builder.environment().put("JAVA_OPTS", String.join(" ", Cli.QUICK_START));
      Result result = Programs.run(builder);
      assertThat(result.exit()).as("%s", result).isZero();
      assertThat(result.out()).contains("wrote out " + name);
    }
  }

  @Test
  void aFullDiskLeavesTheOldOutput() throws IOException {
    Programs.need(Programs.onPath("sh").isPresent(), "a Unix shell");
    Cli.ok("analyze", Project.SAMPLE, "-o", folder.resolve("m.json"));
    Path out = Files.writeString(folder.resolve("out.mp4"), "old");
    // A limit on file size fails a write just as a full disk does.
    List<String> command = new ArrayList<>(List.of("sh", "-c", "ulimit -f 100; exec \"$@\"", "sh"));
    command.addAll(
        separately(
            "-XX:-UsePerfData",
            "mux",
            Project.SAMPLE,
            "--metadata",
            folder.resolve("m.json"),
            "-o",
            out,
            "--force"));
    Result result = Programs.run(command);
    assertThat(result.exit()).isEqualTo(1);
    assertThat(result.err()).hasLineCount(1).startsWith("greenmeta: " + out + ": ");
    assertThat(out).hasContent("old");
    assertThat(folder.toFile().list()).hasSize(2);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aSignalInMidWriteLeavesNoOutput(boolean kill) throws Exception {
    Path in = folder.resolve("long.mp4");
    Path out = Files.createDirectory(folder.resolve("out"));
    Ffmpeg.run("-stream_loop 199 -i % -c copy %", Project.SAMPLE, in);
    Cli.write(folder.resolve("m.mp4"), Timelines.over(Timelines.frames(0, 1, 60_000), 25, 999));
    // The trace is written all through the decoding, which leaves time to interrupt it.
    Process process =
        new ProcessBuilder(
                separately(
                    "-Xmx128m",
                    "simulate",
                    in,
                    "--metadata",
                    folder.resolve("m.mp4"),
                    "--trace",
                    out.resolve("t.csv")))
            .start();
    try {
      Programs.await(
          "the trace's first bytes",
          () ->
              !process.isAlive()
                  || Stream.of(out.toFile().listFiles()).anyMatch(file -> file.length() > 0));
      assertThat(process.isAlive()).isTrue();
    } finally {
      Cli.stop(process, kill);
    }
    assertThat(out.toFile().list()).hasSize(kill ? 1 : 0).allMatch(name -> name.endsWith(".part"));
  }

  @Test
  void aTinyFileThatClaimsAHugeTableIsRefusedInLittleMemory() throws IOException {
    Cli.ok("mux", Project.SAMPLE, "-o", folder.resolve("good.mp4"));
    byte[] good = Files.readAllBytes(folder.resolve("good.mp4"));
    String text = new String(good, StandardCharsets.ISO_8859_1);
    // A table's count, a run's count, a sample's size and a box's size.
    for (int at :
        new int[] {
          text.lastIndexOf("stsz", 20_000) + 12,
          text.lastIndexOf("stts", 20_000) + 12,
          text.lastIndexOf("stsz", 20_000) + 8,
          text.indexOf("dfcC") - 4
        }) {
      Path bad =
          Files.write(
              folder.resolve("bad.mp4"),
              ByteBuffer.wrap(good.clone()).putInt(at, 0x7FFF_FFF0).array());
      Result result = Programs.run(separately("-Xmx64m", "inspect", bad));
      assertThat(result.exit()).isEqualTo(1);
      assertThat(result.err()).hasLineCount(1).containsPattern("bad.mp4: .*\\(at byte \\d+\\)");
    }
  }

  @Test
  void inspectLoadsNoNativeLibraryAndOutputIsTheSameInAnyLocale() throws IOException {
    Path out = folder.resolve("out.mp4");
    Cli.ok("mux", Ffmpeg.clip(folder.resolve("in.mp4"), 1, ""), "-o", out);
    assertThat(Programs.run(separately("-verbose:class", "inspect", out)).out())
        .contains("org.greenmetadata.isobmff.Mp4File")
        .doesNotContain("org.bytedeco.");
    for (String language : List.of("de", "tr", "ar")) {
      assertThat(
              Programs.run(
                      separately(
                          "-Duser.language=" + language,
                          "simulate",
                          out,
                          "--battery",
                          "55.5",
                          "--device",
                          "NEXUS-9"))
                  .out())
          .isEqualTo(Cli.ok("simulate", out, "--battery", "55.5", "--device", "nexus-9").out());
    }
  }

  @Test
  void jsonMayStartWithAComment() throws IOException {
    Path file = folder.resolve("m.json");
    Cli.write(file, Timelines.over(Timelines.frames(0, 1, 6), 25, 3));
    String clean = Files.readString(file);
    Files.writeString(file, "// for the trailer\n" + clean);
    assertThat(Cli.ok("extract", file).out()).isEqualTo(clean);
  }

  @Test
  void badJsonNamesTheFileAndTheLine() throws IOException {
    Path file = Files.writeString(folder.resolve("m.json"), "{\n\"timescale\": NaN}");
    assertThat(Cli.refused(file, "inspect", file)).contains("line 2");
  }
}
