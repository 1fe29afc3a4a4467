package org.greenmetadata.internal.carriage;

/** Tells a cover or a row of thumbnails from the film beside it. */
public final class Stills {
  private Stills() {}

  /** Takes a video's number of pictures, and that of the video with the most. */
  public static boolean isStill(long pictures, long most) {
    return pictures < most && (pictures <= 1 || pictures < most / 10);
  }
}
