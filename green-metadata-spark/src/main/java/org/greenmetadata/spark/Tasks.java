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

/** Runs a task for each file, and gets a row for each, also if Spark gives up on one. */
final class Tasks {
  private static final Pattern LOCAL_MASTER =
      Pattern.compile("local(?:\\[[^,\\]]*(?:,\\s*(\\d+))?])?");
  private static final Pattern CULPRIT = Pattern.compile("Task (\\d+) in stage");

  private Tasks() {}

  static List<Row> run(JavaSparkContext spark, FileTask task, List<Catalogue.Item> items) {
    SerializableConfiguration hadoop = new SerializableConfiguration(spark.hadoopConfiguration());
    int attempts = attempts(spark);
    Map<String, Row> rows = new HashMap<>();
    for (List<Catalogue.Item> left = items;
        !left.isEmpty();
        left = left.stream().filter(item -> !rows.containsKey(item.input())).toList()) {
      // Unlike a job's result, this keeps the rows of finished tasks when the job fails.
      CollectionAccumulator<Row> finished = spark.sc().collectionAccumulator();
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
        // Scala throws its checked exception without declaring it.
        String cause = String.valueOf(e.getMessage()).lines().findFirst().orElse("");
        Matcher culprit = CULPRIT.matcher(cause);
        (culprit.find() ? List.of(left.get(Integer.parseInt(culprit.group(1)))) : left)
            .forEach(item -> rows.put(item.input(), Row.failed(item.input(), cause)));
      }
      finished.value().forEach(row -> rows.put(row.input(), row));
    }
    return List.copyOf(rows.values());
  }

  /** A local master has its own number, and ignores the setting. */
  private static int attempts(JavaSparkContext spark) {
    Matcher local = LOCAL_MASTER.matcher(spark.master());
    return !local.matches()
        ? spark.getConf().getInt("spark.task.maxFailures", 4)
        : local.group(1) == null ? 1 : Integer.parseInt(local.group(1));
  }
}
