package org.greenmetadata.spark;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.ffmpeg.Analysis;
import org.greenmetadata.toolkit.result.Summary;

/**
 * One video's line in {@code results.csv}.
 *
 * @param status {@link #DONE}, {@link #SKIPPED} or {@link #FAILED}
 * @param figures the cells from the column "frames" on; empty for a failed video
 */
record ResultRow(String input, String output, String status, String error, List<String> figures)
    implements Serializable {
  static final String DONE = "done";
  static final String SKIPPED = "skipped";
  static final String FAILED = "failed";

  static ResultRow failed(String input, String error) {
    return new ResultRow(input, "", FAILED, error, List.of());
  }

  static List<String> figures(Summary summary) {
    Analysis analysis = summary.analysis().orElseThrow();
    List<String> figures =
        new ArrayList<>(
            List.of(
                "" + analysis.frames(),
                "" + analysis.damagedFrames(),
                analysis.transfer().name(),
                "" + summary.timeline().samples().size()));
    for (Summary.Level level : summary.levels(DisplayProfile.DEFAULT, 0)) {
      figures.add(String.format(Locale.ROOT, "%.2f", 100 * level.saving()));
    }
    return figures;
  }

  /** Returns the whole CSV file, with a column of savings for each PSNR target in dB. */
  static String table(List<ResultRow> rows, List<Integer> targets) {
    List<String> header =
        new ArrayList<>(
            List.of(
                "input",
                "output",
                "status",
                "error",
                "frames",
                "damaged_frames",
                "transfer",
                "samples",
                "modelled_saving_lossless"));
    targets.forEach(target -> header.add("modelled_saving_" + target + "db"));
    StringBuilder table = new StringBuilder(String.join(",", header)).append('\n');
    for (ResultRow row : rows) {
      Stream<String> cells =
          Stream.of(
                  Stream.of(row.input, row.output, row.status, row.error),
                  row.figures.stream(),
                  Collections.nCopies(header.size(), "").stream())
              .flatMap(part -> part);
      table
          .append(cells.limit(header.size()).map(ResultRow::cell).collect(Collectors.joining(",")))
          .append('\n');
    }
    return table.toString();
  }

  /**
   * Quotes a CSV cell. A cell that starts like a formula gets an apostrophe, or a spreadsheet would
   * run it.
   */
  static String cell(String text) {
    String inert = oneLine(text.matches("(?s)\\s*[=+@-].*") ? "'" + text : text);
    return inert.matches(".*[\",].*") ? '"' + inert.replace("\"", "\"\"") + '"' : inert;
  }

  static String oneLine(String text) {
    return text.replaceAll("[\\p{Cc}\\u2028\\u2029]", "?");
  }
}
