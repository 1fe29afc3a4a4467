package org.greenmetadata;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Path;
import java.util.Optional;
import org.greenmetadata.internal.AtomicFile;

/**
 * An open MP4 file or MPEG-2 transport stream, whose Green Metadata can be read, replaced or
 * removed. The metadata belongs to one video of the file. Changes go to a copy, never into the file
 * itself.
 *
 * <p>{@code Mp4File} and {@code TsFile} implement this interface; other code should not. Not
 * thread-safe.
 */
public interface MediaFile extends Closeable {
  /**
   * Reads the video's metadata.
   *
   * @return the metadata with times on the video's own clock, or empty if the file has none
   * @throws GreenMetadataException if the file or its metadata is damaged or unsupported
   * @throws IOException if the file cannot be read
   */
  Optional<Timeline> read() throws IOException;

  /**
   * Returns whether the file has a metadata track or stream, even a damaged or empty one.
   *
   * @return true also where {@link #read} would fail or find no sample
   * @throws GreenMetadataException if the container is damaged
   * @throws IOException if the file cannot be read
   */
  boolean hasMetadata() throws IOException;

  /**
   * Returns the container's number for the video.
   *
   * @return an MP4 track ID or a TS PID
   * @throws GreenMetadataException if the file has no such video
   * @throws IOException if the file cannot be read
   */
  int videoId() throws IOException;

  /**
   * Checks that metadata can be added to this file. Call it before a long analysis, to fail early.
   *
   * @throws GreenMetadataException if {@link #write} would refuse this file whatever the timeline
   * @throws IOException if the file cannot be read
   */
  void checkWritable() throws IOException;

  /**
   * Moves a timeline from any clock onto this video's, so that it starts at the first frame. No
   * picture is decoded, so this works on encrypted files.
   *
   * @param timeline metadata for the same pictures, such as that of another encoding
   * @return the same metadata with the video's timescale and frame times
   * @throws GreenMetadataException if the durations or the frame rates differ, or the file is
   *     damaged
   * @throws IOException if the file cannot be read
   */
  Timeline align(Timeline timeline) throws IOException;

  /**
   * Writes a copy of the file with the timeline in place of the video's earlier metadata.
   *
   * @param timeline its times are taken as they are, so pass it through {@link #align} unless they
   *     come from decoding this file
   * @param out receives the copy, and is left open
   * @throws GreenMetadataException if the file is damaged, or cannot carry this timeline
   * @throws IOException if reading or writing fails
   */
  void write(Timeline timeline, WritableByteChannel out) throws IOException;

  /**
   * Writes a copy of the file without Green Metadata.
   *
   * @param out receives the copy, and is left open
   * @throws GreenMetadataException if the file is damaged, or has a layout that cannot be rewritten
   * @throws IOException if reading or writing fails
   */
  void strip(WritableByteChannel out) throws IOException;

  /**
   * Aligns the timeline, and writes a copy of the file with it. The copy appears whole or not at
   * all.
   *
   * @param timeline metadata on any clock
   * @param target where the copy goes, in a folder that exists. Any file of that name is replaced,
   *     also the one that is being read.
   * @throws GreenMetadataException if {@link #align} or {@link #write} refuses the file or the
   *     timeline
   * @throws IOException if reading or writing fails
   */
  default void mux(Timeline timeline, Path target) throws IOException {
    Timeline aligned = align(timeline);
    AtomicFile.write(target, out -> write(aligned, out));
  }
}
