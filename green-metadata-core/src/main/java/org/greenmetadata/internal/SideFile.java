package org.greenmetadata.internal;

/** The file beside a film that holds its metadata, under the film's whole name and a suffix. */
public final class SideFile {
  public static final String MP4_SUFFIX = ".green.mp4";
  public static final String JSON_SUFFIX = ".json";

  private SideFile() {}
}
