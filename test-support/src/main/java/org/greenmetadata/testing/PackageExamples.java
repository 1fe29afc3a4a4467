package org.greenmetadata.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.source.util.JavacTask;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.StandardLocation;
import javax.tools.ToolProvider;

/**
 * Checks that every exported package of a module has an example in its {@code package-info.java},
 * and that the examples compile. A package is exported unless its name contains "internal".
 *
 * <p>An example is one or more complete methods in a preformatted code block. It is compiled
 * against the test's class path as the body of a class in another package, so it can use only
 * public API. The common JDK packages and the project's exported packages are imported for it.
 */
public final class PackageExamples {
  private static final Pattern EXAMPLE = Pattern.compile("(?s)<pre>\\{@code(.*?)}</pre>");
  private static final List<String> JDK_IMPORTS =
      Stream.of(
              "io",
              "net",
              "nio",
              "nio.channels",
              "nio.charset",
              "nio.file",
              "time",
              "util",
              "util.concurrent",
              "util.function",
              "util.stream")
          .map(name -> "java." + name + ".*")
          .toList();

  private PackageExamples() {}

  /**
   * Checks the module whose tests are running.
   *
   * @param imports more classes or packages to import, such as {@code android.view.Window} or
   *     {@code androidx.media3.common.*}. Naming a class also settles an ambiguous simple name.
   * @throws AssertionError with a line for each missing example and each compiler error
   */
  public static void check(String... imports) throws IOException {
    check(Path.of(""), imports);
  }

  /** Checks the module in the given folder, whose classes must be on the class path. */
  public static void check(Path module, String... imports) throws IOException {
    JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
    Path root = module.resolve("src/main/java");
    List<String> problems = new ArrayList<>();
    try (JavaFileManager files = compiler.getStandardFileManager(null, null, null)) {
      String header =
          Stream.of(JDK_IMPORTS, projectImports(files), List.of(imports))
              .flatMap(List::stream)
              .map(name -> "import " + name + ";")
              .collect(Collectors.joining("", "package example;", ""));
      List<JavaFileObject> sources = new ArrayList<>();
      for (Path folder : exportedPackages(root)) {
        Path page = folder.resolve("package-info.java");
        List<String> examples = examplesOf(root.resolve(page));
        if (examples.isEmpty()) {
          problems.add(page + ": has no example");
        }
        for (String example : examples) {
          if (example.contains(".internal.")) {
            problems.add(page + ": uses an internal package");
          }
          String type = "class Example" + sources.size() + " {" + example + "\n}";
          sources.add(new ExampleSource(page, header + type));
        }
      }
      if (!sources.isEmpty()) {
        problems.addAll(compilerErrors(compiler, files, sources));
      }
    }
    assertThat(problems).as("problems in the package examples").isEmpty();
  }

  /** Returns the exported packages' folders, relative to the root of the sources. */
  private static List<Path> exportedPackages(Path root) throws IOException {
    try (Stream<Path> files = Files.walk(root)) {
      List<Path> folders =
          files
              .filter(file -> file.toString().endsWith(".java"))
              .filter(file -> !file.endsWith("module-info.java"))
              .map(file -> root.relativize(file.getParent()))
              .filter(folder -> !folder.toString().contains("internal"))
              .distinct()
              .sorted()
              .toList();
      assertThat(folders).as("exported packages in " + root).isNotEmpty();
      return folders;
    }
  }

  /** Returns a page's examples, each after blank lines so that errors have the page's lines. */
  private static List<String> examplesOf(Path page) throws IOException {
    String text = Files.exists(page) ? Files.readString(page).replaceAll("(?m)^ *\\*", "") : "";
    return EXAMPLE
        .matcher(text)
        .results()
        .filter(match -> !match.group(1).isBlank())
        .map(match -> text.substring(0, match.start()).replaceAll("[^\n]", "") + match.group(1))
        .toList();
  }

  /** Returns an import for each exported package of the project that is on the class path. */
  private static List<String> projectImports(JavaFileManager files) throws IOException {
    Set<String> imports = new TreeSet<>();
    for (JavaFileObject file :
        files.list(
            StandardLocation.CLASS_PATH,
            "org.greenmetadata",
            Set.of(JavaFileObject.Kind.CLASS),
            true)) {
      String name = files.inferBinaryName(StandardLocation.CLASS_PATH, file);
      imports.add(name.substring(0, name.lastIndexOf('.')) + ".*");
    }
    imports.removeIf(name -> name.contains("internal") || name.contains(".testing."));
    return List.copyOf(imports);
  }

  private static List<String> compilerErrors(
      JavaCompiler compiler, JavaFileManager files, List<JavaFileObject> sources)
      throws IOException {
    DiagnosticCollector<JavaFileObject> diagnostics = new DiagnosticCollector<>();
    // Analysing finds every error, including unreported exceptions, and writes no class files.
    ((JavacTask) compiler.getTask(null, files, diagnostics, List.of("-proc:none"), null, sources))
        .analyze();
    return diagnostics.getDiagnostics().stream()
        .filter(diagnostic -> diagnostic.getKind() == Diagnostic.Kind.ERROR)
        .map(
            error ->
                (error.getSource() == null ? "javac" : error.getSource().getName())
                    + ":"
                    + error.getLineNumber()
                    + ": "
                    + error.getMessage(Locale.ROOT))
        .toList();
  }

  /** A compilation unit in memory, named after the page that its example came from. */
  private static final class ExampleSource extends SimpleJavaFileObject {
    private final Path page;
    private final String code;

    ExampleSource(Path page, String code) {
      super(URI.create("string:///Example.java"), Kind.SOURCE);
      this.page = page;
      this.code = code;
    }

    @Override
    public String getName() {
      return page.toString();
    }

    @Override
    public CharSequence getCharContent(boolean ignoreEncodingErrors) {
      return code;
    }
  }
}
