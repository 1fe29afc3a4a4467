package org.greenmetadata.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Map;
import org.greenmetadata.internal.Text;

/** Results go to standard output; messages and progress go to standard error. */
final class Console {
  private static final int BAR_WIDTH = 30;

  private final PrintWriter out;
  private final PrintWriter err;
  private final boolean terminal = isTerminal();
  private int shownPercent = -1;

  Console(PrintWriter out, PrintWriter err) {
    this.out = out;
    this.err = err;
  }

  /** Java cannot tell whether standard error is a terminal, so the Unix launcher says so. */
  @SuppressWarnings("SystemConsoleNull") // Console.isTerminal needs Java 22.
  private static boolean isTerminal() {
    String said = System.getProperty("greenmeta.terminal");
    return said == null ? System.console() != null : said.equals("true");
  }

  PrintWriter out() {
    endProgress();
    return out;
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency.
  void print(String pattern, Object... values) {
    out().print(Text.oneLine(Text.format(pattern, values)).stripTrailing() + "\n");
    out.flush();
  }

  void printJson(Map<String, ?> fields) {
    out().print(Json.pretty(fields));
    out.flush();
  }

  void note(Path file, String message) {
    error(file + ": " + message);
  }

  void warn(Path file, String message) {
    note(file, "warning: " + message);
  }

  void error(String message) {
    endProgress();
    err.print("greenmeta: " + Text.oneLine(message) + "\n");
    err.flush();
  }

  void progress(double share) {
    int percent = (int) (100 * share);
    if (terminal && percent != shownPercent) {
      shownPercent = percent;
      int filled = percent * BAR_WIDTH / 100;
      err.print(
          Text.format(
              "\r[%s%s] %3d %%", "#".repeat(filled), ".".repeat(BAR_WIDTH - filled), percent));
      err.flush();
    }
  }

  void endProgress() {
    if (shownPercent >= 0) {
      shownPercent = -1;
      err.print("\r" + " ".repeat(BAR_WIDTH + 8) + "\r");
      err.flush();
    }
  }
}
