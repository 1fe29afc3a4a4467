package org.greenmetadata.toolkit.batch;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.greenmetadata.internal.TextLines;

/** Finds the inputs of a batch. Thread-safe. */
public final class VideoNames {
  private static final Pattern VIDEO =
      Pattern.compile(
          "(?is).*(?<!\\.green)\\.(mp4|m4v|mov|3gp|3g2|ts|m2ts|mts|m2t|mkv|webm|avi|mpg|mpeg|vob|flv|wmv|ogv|mxf|y4m)");

  private VideoNames() {}

  /**
   * Returns whether to take a file from a folder: notes, subtitles and metadata are no failed
   * videos.
   */
  public static boolean looksLikeVideo(String name) {
    return VIDEO.matcher(name).matches();
  }

  /**
   * Reads a list with one name on each line, in UTF-8 or UTF-16. Blank lines and comments are
   * skipped.
   */
  public static List<String> readList(InputStream in) throws IOException {
    List<String> names = new ArrayList<>();
    for (TextLines lines = new TextLines(in); lines.next(); ) {
      if (!lines.isComment()) {
        if (lines.text().indexOf('\uFFFD') >= 0) {
          throw lines.error("the text is in a legacy code page; save the file as UTF-8");
        }
        names.add(lines.text().replaceAll("^\"(.*)\"$", "$1"));
      }
    }
    return names;
  }
}
