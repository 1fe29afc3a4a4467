package org.greenmetadata.media3;

import static org.assertj.core.api.Assertions.assertThat;

import androidx.media3.exoplayer.source.SampleStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.greenmetadata.testing.Programs;
import org.greenmetadata.testing.Project;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Checks what R8 makes of the library, and that the manual's examples are the compiled ones. */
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

  /** Returns the dex file. A missing class is an error, and any warning fails too. */
  private byte[] r8(String keep, Stream<Object> inputs) throws IOException {
    Path rules =
        Files.writeString(
            folder.resolve("app.pro"), "-keep public class " + keep + " { public *; }\n");
    Path out = Files.createTempDirectory(folder, "dex");
    Stream<Object> command =
        Stream.of(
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
            jar("guava-3"));
    Programs.Result result = Programs.run(Stream.concat(command, inputs).toList());
    assertThat(result.exit()).as("%s", result).isZero();
    assertThat(result.out() + result.err()).doesNotContain("Missing");
    return Files.readAllBytes(out.resolve("classes.dex"));
  }

  /** Returns the size of the dex file that our libraries shrink to. */
  private long dexBytes(String keep) throws IOException {
    List<Object> jars = new ArrayList<>();
    for (String part :
        List.of(
            "green-metadata-media3",
            "green-metadata-client",
            "green-metadata-core",
            "green-metadata-isobmff",
            "green-metadata-ts",
            "isoparser",
            "aspectjrt",
            "slf4j-api")) {
      jars.add(jar(part));
    }
    return r8(keep, jars.stream()).length;
  }

  /** Without the declarations, a proxy would wrap each IOException in an unchecked exception. */
  @Test
  void r8KeepsTheExceptionsThatAProxiedInterfaceDeclares() throws IOException {
    Programs.onlyInFullRun();
    Path type = folder.resolve("SampleStream.class");
    try (InputStream in = SampleStream.class.getResourceAsStream("SampleStream.class")) {
      Files.copy(in, type);
    }
    byte[] dex =
        r8(
            "None",
            Stream.of(
                "--pg-conf", "src/main/resources/META-INF/proguard/green-metadata.pro", type));
    assertThat(new String(dex, StandardCharsets.ISO_8859_1)).contains("Ldalvik/annotation/Throws;");
  }

  @Test
  void r8ShrinksWhatAnAppUsesToUnder200Kilobytes() throws IOException {
    Programs.onlyInFullRun();
    long bytes = dexBytes("org.greenmetadata.media3.*");
    System.out.println("An app gains " + bytes + " bytes of dex.");
    assertThat(bytes).isBetween(20_000L, 200_000L);
  }

  @Test
  void r8FindsEveryClassThatTheLibrariesNeed() throws IOException {
    Programs.onlyInFullRun();
    assertThat(dexBytes("org.greenmetadata.**")).isGreaterThan(200_000);
  }

  @Test
  void everyLineOfTheHowToIsCompiled() throws IOException {
    assertThat(Project.javaLines("docs/android.md"))
        .hasSizeGreaterThan(10)
        .isSubsetOf(
            Files.readAllLines(Path.of("src/test/java/org/greenmetadata/media3/DocSnippets.java"))
                .stream()
                .map(String::strip)
                .toList());
  }
}
