package org.greenmetadata.testing;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PackageExamplesTest {
  @TempDir Path module;

  @Test
  void acceptsExamplesThatUsePublicApiAndTheCallersImports() throws IOException {
    page("a", "List<Sample> samples(Timeline timeline) { return timeline.samples(); }");
    page("b", "BigDecimal one() { return BigDecimal.ONE; }");
    write("b/internal/Hidden.java", "");
    PackageExamples.check(module, "java.math.BigDecimal");
  }

  @Test
  void namesThePageAndLineOfEachBrokenExample() throws IOException {
    page("method", "void call(Timeline timeline) { timeline.noSuchMethod(); }");
    page("hidden", "Object limits() { return Limits.MAX_SAMPLES; }");
    page("qualified", "Object limits() { return org.greenmetadata.internal.Limits.MAX_SAMPLES; }");
    write("empty/package-info.java", "/** Only words. */ package empty;");
    write("absent/Exported.java", "");
    assertThatThrownBy(() -> PackageExamples.check(module))
        .isInstanceOf(AssertionError.class)
        .hasMessageContainingAll(
            page("method") + ":5: cannot find symbol",
            page("hidden") + ":5: cannot find symbol",
            page("qualified") + ": uses an internal package",
            page("empty") + ": has no example",
            page("absent") + ": has no example");
  }

  @Test
  void refusesAnUndeclaredException() throws IOException {
    page("a", "String read(Path file) { return Files.readString(file); }");
    assertThatThrownBy(() -> PackageExamples.check(module))
        .hasMessageContaining("unreported exception java.io.IOException");
  }

  @Test
  void refusesStatementsOutsideAMethod() throws IOException {
    page("a", "System.out.println(1);");
    assertThatThrownBy(() -> PackageExamples.check(module)).hasMessageContaining(page("a") + ":5");
  }

  private static Path page(String folder) {
    return Path.of(folder, "package-info.java");
  }

  private void page(String folder, String example) throws IOException {
    write(
        page(folder).toString(),
        "/**\n * Words.\n *\n * <pre>{@code\n * " + example + "\n * }</pre>\n */\n");
  }

  private void write(String name, String text) throws IOException {
    Path file = module.resolve("src/main/java").resolve(name);
    Files.createDirectories(file.getParent());
    Files.writeString(file, text);
  }
}
