package org.greenmetadata;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.lang.module.ModuleDescriptor;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses CORE =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.greenmetadata");

  /** What each package may import, beside the model and the shared helpers. */
  private static final Map<String, List<String>> BELOW =
      Map.ofEntries(
          Map.entry("", List.of()),
          Map.entry(".internal", List.of()),
          Map.entry(".internal.carriage", List.of()),
          Map.entry(".codec", List.of()),
          Map.entry(".picture", List.of()),
          Map.entry(".floor", List.of(".picture")),
          Map.entry(".generate", List.of(".picture", ".floor")),
          Map.entry(".display", List.of()),
          Map.entry(".calibration", List.of(".display")),
          Map.entry(".player", List.of(".display")),
          Map.entry(".streaming", List.of(".display", ".player")),
          Map.entry(".schedule", List.of(".display", ".player")),
          Map.entry(".realtime", List.of(".picture", ".display", ".player")));

  private static String[] packages(Stream<String> suffixes) {
    return suffixes.map(suffix -> "org.greenmetadata" + suffix).toArray(String[]::new);
  }

  @Test
  void packagesImportOnlyDownwards() {
    classes().should().resideInAnyPackage(packages(BELOW.keySet().stream())).check(CORE);
    BELOW.forEach(
        (name, below) -> {
          Stream<String> others =
              BELOW.keySet().stream()
                  .filter(
                      other ->
                          !below.contains(other)
                              && !List.of(name, "", ".internal").contains(other));
          noClasses()
              .that()
              .resideInAPackage("org.greenmetadata" + name)
              .should()
              .dependOnClassesThat()
              .resideInAnyPackage(packages(others))
              .check(CORE);
        });
  }

  @Test
  void coreNeedsNothingButTheBaseModuleAndExportsNothingInternal() throws IOException {
    ModuleDescriptor module =
        ModuleDescriptor.read(
            ByteBuffer.wrap(Files.readAllBytes(Path.of("target/classes/module-info.class"))));
    assertThat(
            module.requires().stream()
                .filter(r -> !r.modifiers().contains(ModuleDescriptor.Requires.Modifier.STATIC))
                .map(ModuleDescriptor.Requires::name))
        .containsExactly("java.base");
    assertThat(module.exports())
        .allMatch(export -> export.isQualified() == export.source().contains("internal"));
  }

  @Test
  void theInternalPackagesLieBelowAllButTheModelAndPictures() {
    classes()
        .that()
        .resideInAPackage("..internal..")
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(
            "java..",
            "org.jspecify..",
            "org.greenmetadata",
            "org.greenmetadata.picture",
            "org.greenmetadata.internal..")
        .check(CORE);
  }
}
