package org.greenmetadata.internal.carriage;

/** Distinguishes a video track that is only cover art or thumbnails from a file's real video. */
public final class Stills {
  private Stills() {}

  /**
   * Returns whether a track has so few pictures that it is not the real video.
   *
   * @param pictures the track's number of pictures
   * @param most the largest number of pictures in any track of the file
   */
  public static boolean isStill(long pictures, long most) {
    return pictures < most && (pictures <= 1 || pictures < most / 10);
  }
}
