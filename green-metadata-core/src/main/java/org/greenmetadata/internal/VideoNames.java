package org.greenmetadata.internal;

import java.util.regex.Pattern;

/** Which files of a folder to take: notes, subtitles and earlier metadata are no failed videos. */
public final class VideoNames {
  private static final Pattern VIDEO =
      Pattern.compile(
          "(?is).*(?<!\\.green)\\.(mp4|m4v|mov|3gp|3g2|ts|m2ts|mts|m2t|mkv|webm|avi|mpg|mpeg|vob|flv|wmv|ogv|mxf|y4m)");

  private VideoNames() {}

  public static boolean looksLikeVideo(String name) {
    return VIDEO.matcher(name).matches();
  }
}
