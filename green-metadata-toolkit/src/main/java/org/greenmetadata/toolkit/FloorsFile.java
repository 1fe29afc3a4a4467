package org.greenmetadata.toolkit;

import java.io.IOException;
import java.io.InputStream;
import java.util.stream.DoubleStream;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.internal.Limits;
import org.greenmetadata.internal.Text;
import org.greenmetadata.internal.TextLines;

/**
 * Parses a text file with one floor on each line. A floor is the lowest backlight, 0 to 1, that a
 * frame may have. The file may be a column that was exported from a spreadsheet.
 */
final class FloorsFile {
  private FloorsFile() {}

  /** Returns the floors. Comments are skipped, and so are headings before the first floor. */
  static double[] read(InputStream in) throws IOException {
    TextLines lines = new TextLines(in);
    DoubleStream.Builder floors = DoubleStream.builder();
    int count = 0;
    while (lines.next()) {
      // In a single column a comma can only be a decimal one, or end an empty cell.
      String cell = lines.text().replace("\"", "").trim();
      int end = cell.length();
      while (end > 0 && ",;\t ".indexOf(cell.charAt(end - 1)) >= 0) {
        end--;
      }
      cell = cell.substring(0, end);
      if (lines.isComment() || (count == 0 && isHeading(cell))) {
        continue;
      }
      double floor = lines.number(cell);
      if (floor < 0 || floor > 1) {
        throw lines.error("a floor must be 0 to 1, not " + Text.quote(cell));
      }
      if (++count > Limits.MAX_SAMPLES) {
        throw lines.error("more than " + Limits.MAX_SAMPLES + " floors");
      }
      floors.add(floor);
    }
    if (count == 0) {
      throw new GreenMetadataException(
          "it has no floors: expected one number from 0 to 1 on each line");
    }
    return floors.build().toArray();
  }

  /**
   * Returns whether a line is a heading, which starts with a word. "NaN" and "frame 0.5" are not
   * headings: each stands for a frame, so skipping it would shift all later floors.
   */
  private static boolean isHeading(String text) {
    return text.length() > 1
        && Character.isLetter(text.charAt(0))
        && Character.isLetter(text.charAt(1))
        && !text.matches("(?i)nan|na|inf|infinity|null|none|\\p{L}+[.:]? *[01][.,]\\d+");
  }
}
