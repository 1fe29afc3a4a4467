package org.greenmetadata.media3;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.greenmetadata.testing.Programs;
import org.greenmetadata.testing.Project;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PackagingTest {
  private static final List<String> CLASS_PATH =
      List.of(System.getProperty("java.class.path").split(File.pathSeparator, -1));

  @TempDir Path folder;

  /** R8 takes jars, and a build may give folders of classes. */
  private String jar(String part) throws IOException {
    Path entry =
        Path.of(
            CLASS_PATH.stream()
                .filter(path -> path.contains(part) && !path.contains("test-classes"))
                .findFirst()
                .orElseThrow());
    Path jar = folder.resolve(part + ".jar");
    if (Files.isDirectory(entry) && !Files.exists(jar)) {
      java.util.spi.ToolProvider.findFirst("jar")
          .orElseThrow()
          .run(System.out, System.err, "cfM", jar.toString(), "-C", entry.toString(), ".");
    }
    return Files.isDirectory(entry) ? jar.toString() : entry.toString();
  }

  /** Returns the size of the dex file. A missing class is an error, and any warning fails too. */
  private long shrunk(String keep) throws IOException {
    Path rules =
        Files.writeString(
            folder.resolve("app.pro"), "-keep public class " + keep + " { public *; }\n");
    Path out = Files.createTempDirectory(folder, "dex");
    List<Object> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java"),
                "-cp",
                jar("r8-"),
                "com.android.tools.r8.R8",
                "--release",
                "--min-api",
                26,
                "--output",
                out,
                "--pg-conf",
                rules,
                "--lib",
                System.getProperty("java.home"),
                "--lib",
                jar("android-all"),
                "--classpath",
                jar("media3-classes"),
                "--classpath",
                jar("guava-3")));
    for (String part :
        List.of(
            "green-metadata-media3",
            "green-metadata-core",
            "green-metadata-isobmff",
            "green-metadata-ts",
            "isoparser",
            "aspectjrt",
            "slf4j-api")) {
      command.add(jar(part));
    }
    Programs.Result result = Programs.run(command);
    assertThat(result.exit()).as("%s", result).isZero();
    assertThat(result.out() + result.err()).doesNotContain("Missing");
    return Files.size(out.resolve("classes.dex"));
  }

  @Test
  void r8ShrinksWhatAnAppUsesToUnder200Kilobytes() throws IOException {
    Programs.onlyInFullRun();
    long bytes = shrunk("org.greenmetadata.media3.*");
    System.out.println("An app gains " + bytes + " bytes of dex.");
    assertThat(bytes).isBetween(20_000L, 200_000L);
  }

  @Test
  void r8FindsEveryClassThatTheLibrariesNeed() throws IOException {
    Programs.onlyInFullRun();
    assertThat(shrunk("org.greenmetadata.**")).isGreaterThan(200_000);
  }

  @Test
  void everyLineOfTheHowToIsCompiled() throws IOException {
    assertThat(Project.javaLines("docs/android.md"))
        .hasSizeGreaterThan(10)
        .isSubsetOf(
            Files.readAllLines(Path.of("src/test/java/org/greenmetadata/media3/Snippets.java"))
                .stream()
                .map(String::strip)
                .toList());
  }
}
