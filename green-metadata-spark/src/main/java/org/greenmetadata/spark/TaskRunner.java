package org.greenmetadata.spark;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.CollectionAccumulator;
import org.apache.spark.util.SerializableConfiguration;

/**
 * Runs one Spark task for each video, and collects a result row for each. When Spark gives up on a
 * task it aborts the whole job, so that video is marked as failed and the unfinished ones are
 * submitted again.
 */
final class TaskRunner {
  private static final Pattern LOCAL_MASTER =
      Pattern.compile("local(?:\\[[^,\\]]*(?:,\\s*(\\d+))?])?");
  private static final Pattern FAILED_TASK = Pattern.compile("Task (\\d+) in stage");

  private TaskRunner() {}

  static List<ResultRow> run(JavaSparkContext spark, FileTask task, List<Catalogue.Item> items) {
    SerializableConfiguration hadoop = new SerializableConfiguration(spark.hadoopConfiguration());
    int attempts = attempts(spark);
    Map<String, ResultRow> rows = new HashMap<>();
    for (List<Catalogue.Item> left = items;
        !left.isEmpty();
        left = left.stream().filter(item -> !rows.containsKey(item.input())).toList()) {
      // Unlike a job's result, an accumulator keeps the rows of finished tasks when the job fails.
      CollectionAccumulator<ResultRow> finished = spark.sc().collectionAccumulator();
      try {
        spark
            .parallelize(left, left.size())
            .foreach(
                item ->
                    finished.add(
                        task.run(
                            item,
                            hadoop.value(),
                            TaskContext.get().attemptNumber() + 1 >= attempts)));
      } catch (Exception e) {
        // Spark is Scala code, which throws the checked SparkException without declaring it.
        String cause = String.valueOf(e.getMessage()).lines().findFirst().orElse("");
        Matcher failedTask = FAILED_TASK.matcher(cause);
        (failedTask.find() ? List.of(left.get(Integer.parseInt(failedTask.group(1)))) : left)
            .forEach(item -> rows.put(item.input(), ResultRow.failed(item.input(), cause)));
      }
      finished.value().forEach(row -> rows.put(row.input(), row));
    }
    return List.copyOf(rows.values());
  }

  /**
   * Returns how often Spark tries a task. A local master ignores {@code spark.task.maxFailures},
   * and takes the number from its name, as in {@code local[2,3]}.
   */
  private static int attempts(JavaSparkContext spark) {
    Matcher local = LOCAL_MASTER.matcher(spark.master());
    return !local.matches()
        ? spark.getConf().getInt("spark.task.maxFailures", 4)
        : local.group(1) == null ? 1 : Integer.parseInt(local.group(1));
  }
}
