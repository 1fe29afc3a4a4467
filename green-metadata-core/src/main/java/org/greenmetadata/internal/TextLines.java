package org.greenmetadata.internal;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import org.greenmetadata.GreenMetadataException;

/**
 * Reads a CSV file line by line, as a person or a spreadsheet in any locale may have saved it.
 * Errors name the line.
 */
public final class TextLines {
  private final BufferedReader reader;
  private String text = "";
  private int number;

  public TextLines(InputStream in) throws IOException {
    reader = new BufferedReader(new StringReader(Text.decode(Text.readBytes(in))));
  }

  /**
   * Moves to the next line with content, and returns false at the end. Lines of mere separators and
   * Excel's {@code sep=} line are skipped.
   */
  public boolean next() throws IOException {
    for (String line = reader.readLine(); line != null; line = reader.readLine()) {
      number++;
      text = line.replace('\u00A0', ' ').replace('\uFEFF', ' ').trim();
      if (text.chars().anyMatch(c -> ",;\t \"".indexOf(c) < 0) && !text.matches("(?i)sep=.")) {
        return true;
      }
    }
    return false;
  }

  public String text() {
    return text;
  }

  /**
   * Returns whether the line is a {@code #} comment. A spreadsheet's error value, such as {@code
   * #N/A}, is not: it stands for a missing number, which must be reported.
   */
  public boolean isComment() {
    return (text.startsWith("#") || text.startsWith("\"#"))
        && !text.matches("\"?#(N/A|[A-Z/0]+[!?])([\",;\t].*)?");
  }

  /**
   * Splits a line into cells, without trailing empty ones. Semicolons or tabs separate if the line
   * has any, because its commas are then decimal commas.
   */
  public static List<String> cells(String line) {
    char separator = line.indexOf(';') >= 0 ? ';' : line.indexOf('\t') >= 0 ? '\t' : ',';
    List<String> cells = new ArrayList<>();
    boolean quoted = false;
    for (int i = 0, start = 0; i <= line.length() && cells.size() < 100; i++) {
      if (i == line.length() || (line.charAt(i) == separator && !quoted)) {
        cells.add(line.substring(start, i).replace("\"", "").trim());
        start = i + 1;
      } else if (line.charAt(i) == '"') {
        quoted = !quoted;
      }
    }
    while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
      cells.remove(cells.size() - 1);
    }
    return cells;
  }

  public double number(String cell) throws GreenMetadataException {
    return Text.parseDecimal(cell).orElseThrow(() -> error(Text.quote(cell) + " is not a number"));
  }

  public GreenMetadataException error(String problem) {
    return new GreenMetadataException("line " + number + ": " + problem);
  }
}
