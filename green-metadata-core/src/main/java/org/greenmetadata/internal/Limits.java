package org.greenmetadata.internal;

/**
 * The sizes past which input is refused, so that a hostile file cannot use up memory or time. Each
 * is above anything real. docs/limits.md lists them.
 */
public final class Limits {
  /** Samples in one MP4 track or timeline: over 46 hours at 120 Hz. */
  public static final int MAX_SAMPLES = 20_000_000;

  /** Pixels along one side of a picture. */
  public static final int MAX_SIDE = 16_384;

  /** Bytes of one MP4 box that is read into memory. */
  public static final int MAX_BOX_BYTES = 256 << 20;

  /** Boxes in one MP4 file or inside one box. */
  public static final int MAX_BOXES = 2_000_000;

  /** Bytes of a text file that is read into memory. */
  public static final int MAX_TEXT_BYTES = 64 << 20;

  /**
   * Bytes of an HLS playlist, or of a DASH manifest, whose tree takes many times as much memory.
   */
  public static final int MAX_MANIFEST_BYTES = 16 << 20;

  /** Segments in one DASH representation: over 27 hours of one-second segments. */
  public static final int MAX_SEGMENTS = 100_000;

  /** Lines of an HLS playlist. */
  public static final int MAX_PLAYLIST_LINES = 1_000_000;

  /** Media playlists that one HLS master playlist lists. */
  public static final int MAX_PLAYLISTS = 500;

  /** Characters that a DASH segment template may expand to. */
  public static final int MAX_ADDRESS = 2048;

  /** Nesting depth of XML and JSON. */
  public static final int MAX_NESTING = 64;

  /**
   * Bytes read from a file's start to recognise its container. So many are needed because a TS may
   * begin in mid-packet or with junk.
   */
  public static final int HEAD_BYTES = 1 << 14;

  private Limits() {}
}
