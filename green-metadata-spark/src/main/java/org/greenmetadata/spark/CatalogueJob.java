package org.greenmetadata.spark;

import java.io.IOException;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.greenmetadata.MetadataFormat;
import org.greenmetadata.Variants;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;

/**
 * The main class for {@code spark-submit}. It analyses many videos or adds Green Metadata to them,
 * one video in each Spark task, and writes a table of the results to {@code results.csv}.
 */
@Command(
    name = "green-metadata-spark",
    mixinStandardHelpOptions = true,
    sortOptions = false,
    description = "Analyse or mux a catalogue. A second run does only what is missing.")
public final class CatalogueJob {
  enum Mode {
    ANALYZE,
    MUX
  }

  @Parameters(
      index = "0",
      paramLabel = "MODE",
      description = "analyze, for MP4 files with only the metadata; or mux.")
  private Mode mode;

  @Parameters(
      index = "1..*",
      paramLabel = "GLOB",
      description = "Files, folders or globs on any Hadoop file system.")
  private List<String> globs = new ArrayList<>();

  @Option(
      names = "--list",
      paramLabel = "FILE",
      description = "A text file with one video on each line.")
  private @Nullable String list;

  @Option(
      names = "--out-dir",
      required = true,
      paramLabel = "DIR",
      description = "The folder for the outputs and results.csv.")
  private String folder;

  @Option(
      names = "--levels",
      split = ",",
      paramLabel = "DB",
      description = "Default: 40,35,30,25,20.")
  private @Nullable List<Integer> levels;

  @Option(names = "--interval", split = ",", paramLabel = "MS", description = "Default: 30.")
  private @Nullable List<Integer> intervals;

  @Option(names = "--variation", split = ",", paramLabel = "N", description = "Default: 31.")
  private @Nullable List<Integer> variations;

  @Option(
      names = "--keep-highlights",
      paramLabel = "PERCENT",
      description = "How much of their light highlights keep. Default: 0.")
  private double keptHighlights;

  @Option(
      names = "--force",
      description = "Redo every file, and replace files that this job did not write.")
  private boolean force;

  private CatalogueJob() {}

  /**
   * Runs the job. It returns on success, and otherwise ends the JVM: with exit code 1 if any file
   * failed, or 2 for bad usage.
   *
   * @param args {@code analyze} or {@code mux}, then the inputs and options that {@code --help}
   *     lists
   */
  public static void main(String[] args) {
    int exit =
        run(
            () ->
                new JavaSparkContext(
                    new SparkConf().setIfMissing("spark.app.name", "green-metadata")),
            System.out,
            System.err,
            args);
    if (exit != 0) {
      System.exit(exit);
    }
  }

  /** Runs the job and returns its exit code. Spark is started only if the arguments are valid. */
  static int run(
      Supplier<JavaSparkContext> spark, PrintStream out, PrintStream err, String... args) {
    CatalogueJob job = new CatalogueJob();
    CommandLine line =
        new CommandLine(job).setCaseInsensitiveEnumValuesAllowed(true).setExpandAtFiles(false);
    try {
      if (CommandLine.printHelpIfRequested(line.parseArgs(args))) {
        return 0;
      }
      if (job.globs.isEmpty() && job.list == null) {
        throw new IllegalArgumentException("give a GLOB or --list");
      }
      // Building the settings checks their ranges before Spark is started.
      job.task(1).settings();
    } catch (ParameterException | IllegalArgumentException e) {
      err.println("green-metadata-spark: " + e.getMessage() + " (see --help)");
      return 2;
    }
    try (JavaSparkContext context = spark.get()) {
      return job.execute(context, out, err);
    } catch (IOException | IllegalArgumentException e) {
      err.println("green-metadata-spark: " + ResultRow.oneLine(String.valueOf(e.getMessage())));
      return 1;
    }
  }

  private int execute(JavaSparkContext spark, PrintStream out, PrintStream err) throws IOException {
    Configuration hadoop = spark.hadoopConfiguration();
    Catalogue catalogue = new Catalogue(hadoop, folder, mode == Mode.MUX ? "" : ".green.mp4");
    for (String glob : globs) {
      catalogue.addGlob(glob);
    }
    if (list != null) {
      catalogue.addList(list);
    }
    FileTask task = task(spark.getConf().getInt("spark.task.cpus", 1));

    List<Catalogue.Item> items = catalogue.items();
    List<ResultRow> rows = new ArrayList<>(catalogue.refused());
    rows.addAll(TaskRunner.run(spark, task, items));
    rows.sort(Comparator.comparing(ResultRow::input));
    String table = catalogue.write("results.csv", ResultRow.table(rows, task.settings().targets()));
    Map<String, Long> counts =
        rows.stream().collect(Collectors.groupingBy(ResultRow::status, Collectors.counting()));
    rows.stream()
        .filter(row -> row.status().equals(ResultRow.FAILED))
        .forEach(
            row ->
                err.println(
                    ResultRow.oneLine(
                        "green-metadata-spark: " + row.input() + ": " + row.error())));
    out.println(
        String.format(
            Locale.ROOT,
            "%d done, %d skipped as up to date, %d failed; see %s",
            counts.getOrDefault(ResultRow.DONE, 0L),
            counts.getOrDefault(ResultRow.SKIPPED, 0L),
            counts.getOrDefault(ResultRow.FAILED, 0L),
            table));
    return counts.containsKey(ResultRow.FAILED) ? 1 : 0;
  }

  private FileTask task(int threads) {
    return new FileTask(
        mode == Mode.MUX,
        Objects.requireNonNullElse(levels, MetadataFormat.DEFAULT_TARGETS),
        Objects.requireNonNullElse(intervals, Variants.DEFAULT.intervalsMillis()),
        Objects.requireNonNullElse(variations, Variants.DEFAULT.variations()),
        keptHighlights,
        force,
        threads);
  }
}
