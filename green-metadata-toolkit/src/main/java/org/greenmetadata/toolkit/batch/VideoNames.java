package org.greenmetadata.toolkit.batch;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.greenmetadata.internal.TextLines;

/** Chooses the inputs of a batch, from the names in a folder or from a list. Thread-safe. */
public final class VideoNames {
  private static final Pattern VIDEO =
      Pattern.compile(
          "(?is).*(?<!\\.green)\\.(mp4|m4v|mov|3gp|3g2|ts|m2ts|mts|m2t|mkv|webm|avi|mpg|mpeg|vob|flv|wmv|ogv|mxf|y4m)");

  private VideoNames() {}

  /**
   * Tells by its extension whether a file in a folder is a video, so that notes, subtitles and side
   * files are passed over and not reported as failures.
   *
   * @param name a file's name or path
   * @return whether the name ends as a video container's does, and not in {@code .green.mp4}
   */
  public static boolean looksLikeVideo(String name) {
    return VIDEO.matcher(name).matches();
  }

  /**
   * Reads a list of files.
   *
   * @param in text in UTF-8 or UTF-16 with one name on each line, which may be in double quotes
   * @return the names, without blank lines and comments
   * @throws IOException if the text cannot be read, or is in another encoding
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
