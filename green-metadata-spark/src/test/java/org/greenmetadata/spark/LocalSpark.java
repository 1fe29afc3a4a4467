package org.greenmetadata.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.greenmetadata.MetadataFormat;
import org.greenmetadata.toolkit.GreenFile;
import org.greenmetadata.toolkit.GreenMetadata;

/** Runs the job in a local Spark that tries each task three times. */
final class LocalSpark {
  private LocalSpark() {}

  static String run(Map<String, String> hadoop, Object... args) {
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    PrintStream out = new PrintStream(printed, true, StandardCharsets.UTF_8);
    SparkConf local =
        new SparkConf()
            .setMaster("local[2,3]")
            .setAppName("test")
            .set("spark.ui.enabled", "false")
            .set("spark.driver.host", "127.0.0.1");
    hadoop.forEach((name, value) -> local.set("spark.hadoop." + name, value));
    int exit =
        CatalogueJob.run(
            () -> new JavaSparkContext(local),
            out,
            out,
            Stream.of(args).map(Object::toString).toArray(String[]::new));
    return "exit " + exit + "\n" + printed.toString(StandardCharsets.UTF_8);
  }

  /**
   * Lets two attempts at one file run at once, several times, and expects one whole output and a
   * record of it.
   */
  static void raceTwoAttempts(Configuration hadoop, java.nio.file.Path video, String folder)
      throws Exception {
    java.nio.file.Path expected = video.resolveSibling("expected");
    try (GreenFile file = GreenMetadata.DEFAULT.withOverwrite(true).open(video)) {
      file.mux(expected);
    }
    FileTask task =
        new FileTask(true, MetadataFormat.DEFAULT_TARGETS, List.of(30), List.of(31), 0, false, 1);
    ExecutorService pool = Executors.newFixedThreadPool(2);
    for (int round = 0; round < 5; round++) {
      Catalogue.Item item =
          new Catalogue.Item(
              video.toUri().toString(),
              folder + "/" + round + "/a.mp4",
              folder + "/_records/" + round);
      Callable<String> attempt =
          () -> {
            try {
              return task.run(item, hadoop, false).status();
            } catch (IOException sparkWouldTryAgain) {
              return ResultRow.SKIPPED;
            }
          };
      List<Future<String>> both = pool.invokeAll(List.of(attempt, attempt));
      assertThat(List.of(both.get(0).get(), both.get(1).get())).doesNotContain(ResultRow.FAILED);
      Path output = new Path(item.output());
      assertThat(HadoopFiles.fileSystemOf(output, hadoop).listStatus(output.getParent()))
          .hasSize(1);
      try (InputStream in = HadoopFiles.fileSystemOf(output, hadoop).open(output)) {
        assertThat(expected).hasBinaryContent(in.readAllBytes());
      }
      assertThat(task.run(item, hadoop, true).status()).isEqualTo(ResultRow.SKIPPED);
    }
    pool.shutdown();
  }
}
