package org.greenmetadata;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Path;
import java.util.Optional;
import org.greenmetadata.internal.AtomicFile;

/**
 * A file that can carry Green Metadata for one of its videos. Changes go to a copy, never into the
 * file. The carriage modules implement it; other code should not. Not thread-safe.
 */
public interface MediaFile extends Closeable {
  /** Returns the metadata, with times on the video's own clock, or nothing if there is none. */
  Optional<Timeline> read() throws IOException;

  /** Returns whether the file has a metadata track or stream, even a damaged or empty one. */
  boolean hasMetadata() throws IOException;

  /** Returns the container's number for the video: an MP4 track ID or a TS PID. */
  int videoId() throws IOException;

  /** Throws what {@link #write} would throw about this file, so that no analysis is wasted. */
  void checkWritable() throws IOException;

  /**
   * Moves a timeline from any clock onto this video's, so that it starts at the first frame. No
   * picture is decoded, so this works on encrypted files.
   *
   * @throws GreenMetadataException if the durations or the frame rates differ
   */
  Timeline align(Timeline timeline) throws IOException;

  /**
   * Writes a copy of the file with the timeline in place of the video's earlier metadata. Times are
   * taken as they are: use {@link #align} unless they come from decoding this file.
   */
  void write(Timeline timeline, WritableByteChannel out) throws IOException;

  /** Writes a copy of the file without Green Metadata. */
  void strip(WritableByteChannel out) throws IOException;

  /**
   * Aligns the timeline and writes the copy to {@code target}, which appears whole or not at all.
   * It replaces any file of that name, also this one.
   */
  default void mux(Timeline timeline, Path target) throws IOException {
    Timeline aligned = align(timeline);
    AtomicFile.write(target, out -> write(aligned, out));
  }
}
