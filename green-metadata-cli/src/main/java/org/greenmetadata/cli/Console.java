package org.greenmetadata.cli;

import java.io.PrintWriter;
import java.util.Locale;
import java.util.Map;
import org.greenmetadata.json.JsonText;
import org.greenmetadata.toolkit.FileException;
import org.greenmetadata.toolkit.FileKind;
import org.greenmetadata.toolkit.GreenMetadata;
import org.greenmetadata.toolkit.Notice;

/**
 * A command's output. Results go to standard output; messages and the progress bar go to standard
 * error.
 */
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

  /**
   * Returns a console that prints results on standard error too, for when standard output carries a
   * video.
   */
  Console onStandardError() {
    return new Console(err, err);
  }

  /**
   * Java cannot tell whether standard error is a terminal, so the Unix launcher passes that in a
   * property.
   */
  @SuppressWarnings("SystemConsoleNull") // Console.isTerminal needs Java 22.
  private static boolean isTerminal() {
    String property = System.getProperty("greenmeta.terminal");
    return property == null ? System.console() != null : property.equals("true");
  }

  PrintWriter out() {
    endProgress();
    return out;
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency.
  void print(String pattern, Object... values) {
    out().print(oneLine(format(pattern, values)).stripTrailing() + "\n");
    out.flush();
  }

  void printJson(Map<String, ?> fields) {
    out().print(JsonText.pretty(fields));
    out.flush();
  }

  /** Returns the toolkit, with its notices and progress shown here. */
  GreenMetadata toolkit() {
    return GreenMetadata.DEFAULT.withProgress(this::progress).withNotices(this::notice);
  }

  void notice(Notice notice) {
    error(
        notice.file()
            + ": "
            + switch (notice.kind()) {
              case NOTE -> notice.text();
              case CHOICE -> notice.text() + "; --track or --program picks another";
              case WARNING -> "warning: " + notice.text();
            });
  }

  /** Returns a failure's message, followed by the option or the command that would help. */
  static String describe(FileException failure) {
    return failure.getMessage()
        + switch (failure.problem()) {
          case EXISTS -> "; add --force to replace it";
          case NO_METADATA -> "; 'greenmeta mux' adds it";
          case NO_CARRIAGE -> "; 'greenmeta analyze' writes it to a file of its own";
          case MANIFEST -> "; " + PresentationOptions.commandFor(FileKind.XML);
          case PLAYLIST -> "; " + PresentationOptions.commandFor(FileKind.PLAYLIST);
          case NEEDS_SOURCE -> ", with --source or --metadata";
          case NEEDS_FOLDER -> " with --base-url";
          case BAD_DATA, IO ->
              failure.file().equals("-") ? "; only mux, extract and inspect take - for a pipe" : "";
        };
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency.
  static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }

  /**
   * Replaces control characters, with which a file's name could break the line or control the
   * terminal.
   */
  private static String oneLine(String text) {
    return text.replaceAll("[\\p{Cc}\\u2028\\u2029]", "?");
  }

  synchronized void error(String message) {
    endProgress();
    err.print("greenmeta: " + oneLine(message) + "\n");
    err.flush();
  }

  void progress(double share) {
    int percent = (int) (100 * share);
    if (terminal && percent != shownPercent) {
      shownPercent = percent;
      int filled = percent * BAR_WIDTH / 100;
      err.print(
          format("\r[%s%s] %3d %%", "#".repeat(filled), ".".repeat(BAR_WIDTH - filled), percent));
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
