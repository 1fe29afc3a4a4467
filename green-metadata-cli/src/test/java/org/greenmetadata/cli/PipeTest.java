package org.greenmetadata.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.greenmetadata.testing.Ffmpeg;
import org.greenmetadata.testing.Programs;
import org.greenmetadata.testing.Project;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The command as a filter, in a process of its own. */
class PipeTest {
  @TempDir Path folder;

  private Programs.Result shell(String line) {
    Ffmpeg.run("-i % -c copy %", Project.SAMPLE, folder.resolve("in.ts"));
    List<String> command = new ArrayList<>(List.of("sh", "-c", line, "sh"));
    command.addAll(Cli.inNewJvm(List.of()));
    return Programs.run(new ProcessBuilder(command).directory(folder.toFile()));
  }

  @Test
  void aStreamPassesThroughAndTheSummaryGoesToStandardError() {
    Programs.Result result =
        shell("cat in.ts | \"$@\" mux - -o - | tee out.ts | \"$@\" inspect - --json");
    assertThat(result.err()).contains("300 frames", "0 frames missed their target");
    assertThat(Cli.parse(result.out()))
        .isEqualTo(Cli.json("inspect", folder.resolve("out.ts"), "--json"));
    Cli.ok("verify", folder.resolve("out.ts"));
  }

  @Test
  void aClosedPipeEndsItQuietly() {
    assertThat(
            shell(
                    "{ \"$@\" mux - -o - --look-ahead 1 < in.ts; echo $? >&2; } | head -c 10 > /dev/null")
                .err())
        .isEqualTo("0\n");
  }

  /** The Spanish message for a broken pipe does not contain the word "pipe". */
  @Test
  void aClosedPipeEndsItQuietlyInAnyLanguage() {
    Programs.need(
        Files.exists(Path.of("/usr/share/i18n/locales/es_ES"))
            && Files.exists(Path.of("/usr/share/locale/es/LC_MESSAGES/libc.mo")),
        "the C library's Spanish locale");
    assertThat(
            shell(
                    "localedef -i es_ES -f UTF-8 ./es_ES.UTF-8; { env LOCPATH=\"$PWD\" LC_ALL=es_ES.UTF-8"
                        + " \"$@\" mux - -o - --look-ahead 1 < in.ts; echo $? >&2; } | head -c 10 > /dev/null")
                .err())
        .isEqualTo("0\n");
  }

  @Test
  void aLookAheadNeedsAStream() {
    Programs.Result result =
        Cli.run("mux", Project.SAMPLE, "-o", folder.resolve("out.mp4"), "--look-ahead", 1);
    assertThat(result.exit()).isEqualTo(2);
    assertThat(result.err()).contains("--look-ahead is for a stream on standard input");
  }
}
