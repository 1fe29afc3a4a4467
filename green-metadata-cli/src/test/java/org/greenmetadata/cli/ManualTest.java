package org.greenmetadata.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.greenmetadata.player.Reason;
import org.greenmetadata.testing.Laptop;
import org.greenmetadata.testing.Programs;
import org.greenmetadata.testing.Project;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The manual and the help say what the program does. */
class ManualTest {
  private static final Path TUTORIAL = Project.ROOT.resolve("docs/tutorial.md");

  @TempDir Path folder;

  private ProcessBuilder command(String words) {
    return new ProcessBuilder(Cli.inNewJvm(List.of(), (Object[]) words.split(" ", -1)))
        .directory(folder.toFile());
  }

  @Test
  void theTutorialsCommandsPrintWhatItShowsAndDimAScreen() throws Exception {
    Files.copy(
        Project.SAMPLE, Files.createDirectory(folder.resolve("samples")).resolve("sample.mp4"));
    List<MatchResult> steps =
        Pattern.compile("(?s)\\$ \\./greenmeta ([^\n]*)\n(.*?)```")
            .matcher(Files.readString(TUTORIAL))
            .results()
            .toList();
    assertThat(steps)
        .hasSize(4)
        .allSatisfy(
            step ->
                assertThat(Programs.run(command(step.group(1))))
                    .isEqualTo(new Programs.Result(0, step.group(2), "")));

    // The last step plays in real time, so it is left to the full run.
    if (Programs.isFullRun()) {
      checkThatTheTutorialsPlayCommandDims();
    }
  }

  private void checkThatTheTutorialsPlayCommandDims() throws Exception {
    Programs.need(Programs.onPath("mpv").isPresent(), "mpv");
    Laptop laptop = Laptop.in(folder);
    String play =
        Files.readString(TUTORIAL).replaceFirst("(?s).*\n\\./greenmeta (play [^\n]*).*", "$1");
    Process player =
        command(play.replace(" -- ", " --sysfs sys -- --no-config --really-quiet --vo=null "))
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("log").toFile())
            .start();
    try {
      Programs.await("a dimmed screen", () -> laptop.brightness() < 600 || !player.isAlive());
      assertThat(folder.resolve("log")).hasContent("");
      assertThat(player.isAlive()).isTrue();
    } finally {
      Cli.stop(player, false);
    }
  }

  @Test
  void everyLinkLeadsToAFileAndAHeading() throws IOException {
    List<Path> pages;
    try (Stream<Path> docs = Files.list(Project.ROOT.resolve("docs"))) {
      pages =
          Stream.concat(
                  Stream.of(Project.ROOT.resolve("README.md")), docs.filter(Files::isRegularFile))
              .toList();
    }
    for (Path page : pages) {
      for (MatchResult link :
          Pattern.compile("]\\(([^)#:]*)(?:#([^)]*))?\\)")
              .matcher(Files.readString(page))
              .results()
              .toList()) {
        Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
        assertThat(target).as("in %s", page).exists();
        if (link.group(2) != null) {
          assertThat(
                  Files.readAllLines(target).stream()
                      .filter(line -> line.startsWith("#"))
                      .map(
                          line ->
                              line.replaceAll("[^\\w -]", "")
                                  .strip()
                                  .replace(' ', '-')
                                  .toLowerCase(Locale.ROOT)))
              .as("%s in %s", link.group(), page)
              .contains(link.group(2));
        }
      }
    }
  }

  @Test
  void everyReasonNotToDimHasItsCure() throws IOException {
    String page = Files.readString(Project.ROOT.resolve("docs/not-dimming.md"));
    for (Reason reason : Reason.values()) {
      assertThat(page).contains("| " + reason.description() + " | `" + reason + "` |");
    }
  }

  @Test
  void everyCommandsHelpHasAnExampleThatParses() {
    for (String example : Help.examples()) {
      assertThat(Cli.ok(example.split(" ", -1)[0], "--help").out())
          .contains("greenmeta " + example);
      assertThat(Main.commandLine().parseArgs(example.split(" ", -1)).hasSubcommand()).isTrue();
    }
    assertThat(Cli.ok("--help").out()).containsSubsequence("To watch", "play", "To prepare", "mux");
  }

  @ParameterizedTest
  @CsvSource({"mxu,mux", "analyse,analyze", "VERIFY,verify", "simulator,simulate", "frobnicate,"})
  void aMistypedCommandGetsASuggestion(String typed, String meant) {
    Programs.Result result = Cli.run(typed, "in.mp4");
    assertThat(result.exit()).isEqualTo(2);
    assertThat(result.err())
        .hasLineCount(1)
        .contains(meant == null ? "'" + typed + "' (see" : "did you mean '" + meant + "'?");
  }

  @Test
  void aMistypedOptionGetsASuggestion() {
    assertThat(Cli.run("mux", "in.mp4", "-o", "out.mp4", "--keep-highlight=50").err())
        .contains("did you mean '--keep-highlights'?");
    assertThat(Cli.run("mux", "in.mp4", "-o", "out.mp4", "--frobnicate").err())
        .doesNotContain("did you mean");
  }

  @Test
  void helpIsACommandToo() {
    assertThat(Cli.ok("help", "mux").out()).isEqualTo(Cli.ok("mux", "--help").out());
    assertThat(Cli.ok("help").out()).isEqualTo(Cli.ok("--help").out());
  }

  @Test
  void nativesThatDoNotLoadGetOneLineWithTheCause() throws IOException {
    Programs.need(System.getProperty("os.name").equals("Linux"), "Linux");
    Files.writeString(folder.resolve("libudev.so.1"), "damaged");
    ProcessBuilder analyze =
        command(
            "analyze "
                + Files.copy(Project.SAMPLE, folder.resolve("in.mp4")).getFileName()
                + " -o out.json");
    analyze.environment().put("LD_LIBRARY_PATH", folder.toString());
    Programs.Result result = Programs.run(analyze);
    assertThat(result.exit()).isOne();
    assertThat(result.err()).hasLineCount(1).contains("libudev.so.1: file too short", "glibc 2.35");
  }
}
