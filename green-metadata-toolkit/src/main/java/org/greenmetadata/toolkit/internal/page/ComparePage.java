package org.greenmetadata.toolkit.internal.page;

import java.io.IOException;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.json.JsonText;
import org.greenmetadata.toolkit.internal.simulation.DimmingMethod;
import org.jspecify.annotations.Nullable;

/**
 * Writes the HTML page that compares dimming methods: a table of scores and a plot of backlights.
 */
public final class ComparePage {
  private static final int MAX_POINTS = 2400;

  private ComparePage() {}

  public static String html(
      String title, double seconds, DisplayProfile display, List<DimmingMethod> methods)
      throws IOException {
    List<?> rows =
        methods.stream()
            .map(method -> withCurve(method.score(display).jsonFields(), method.backlights()))
            .toList();
    return HtmlPage.html(
        "compare",
        JsonText.object(
            "title", title, "seconds", seconds, "model", display.name(), "methods", rows));
  }

  /**
   * Adds the lowest and the highest backlight in each equal part of the video to a method's row.
   */
  private static Map<String, @Nullable Object> withCurve(
      Map<String, @Nullable Object> row, double[] backlights) {
    int points = Math.min(MAX_POINTS, backlights.length);
    List<DoubleSummaryStatistics> parts =
        LongStream.range(0, points)
            .mapToObj(
                i ->
                    Arrays.stream(
                            backlights,
                            (int) (i * backlights.length / points),
                            (int) ((i + 1) * backlights.length / points))
                        .summaryStatistics())
            .toList();
    row.putAll(
        JsonText.object(
            "low",
            parts.stream().map(part -> part.getMin()).toList(),
            "high",
            parts.stream().map(part -> part.getMax()).toList()));
    return row;
  }
}
