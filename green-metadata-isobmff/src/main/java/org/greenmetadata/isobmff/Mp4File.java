package org.greenmetadata.isobmff;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.MediaFile;
import org.greenmetadata.Timeline;
import org.greenmetadata.internal.AtomicFile;
import org.greenmetadata.internal.Carriage;
import org.greenmetadata.isobmff.internal.DisplayTrack;
import org.greenmetadata.isobmff.internal.boxes.ByteSource;
import org.greenmetadata.isobmff.internal.boxes.JoinedChannel;
import org.greenmetadata.isobmff.internal.reading.Movie;
import org.greenmetadata.isobmff.internal.reading.Track;
import org.greenmetadata.isobmff.internal.reading.VideoTimes;
import org.greenmetadata.isobmff.internal.writing.Rewriter;
import org.greenmetadata.isobmff.internal.writing.StandaloneFiles;

/**
 * Reads, adds and removes the Green Metadata track of an MP4, QuickTime or 3GP file, plain or
 * fragmented. Changes go to a copy, in which the other tracks' samples are unchanged.
 *
 * <p>Only the boxes and samples that a call needs are read, so the channel may be a ranged HTTP
 * source. Not thread-safe.
 */
public final class Mp4File implements MediaFile {

  private final SeekableByteChannel channel;
  private final Movie movie;
  private final OptionalInt trackId;

  private Mp4File(SeekableByteChannel channel, Movie movie, OptionalInt trackId) {
    this.channel = channel;
    this.movie = movie;
    this.trackId = trackId;
  }

  /**
   * Recognises the format by a file's start.
   *
   * @param head the file's first bytes; 8 are enough
   * @return whether they are the header of a box that MP4 files start with
   */
  public static boolean recognizes(byte[] head) {
    return Carriage.isMp4(head);
  }

  /**
   * Opens a file. {@link #videoId} says which of its videos the other methods work on.
   *
   * @param file an MP4, QuickTime or 3GP file
   * @return the open file, which the caller must close
   * @throws GreenMetadataException if it is not an MP4 file, or its boxes are damaged
   * @throws IOException if it cannot be read
   */
  public static Mp4File open(Path file) throws IOException {
    return open(Files.newByteChannel(file));
  }

  /**
   * Opens a file that is in memory.
   *
   * @param file the whole file; the array is not copied
   * @return the open file
   * @throws GreenMetadataException if it is not an MP4 file, or its boxes are damaged
   * @throws IOException only as a {@link GreenMetadataException}, since there is no I/O
   */
  public static Mp4File open(byte[] file) throws IOException {
    return open(JoinedChannel.of(List.of(file)));
  }

  /**
   * Opens a file from a channel.
   *
   * @param channel the whole file; it is closed with the result, or at once on failure
   * @return the open file, which the caller must close
   * @throws GreenMetadataException if it is not an MP4 file, or its boxes are damaged
   * @throws IOException if the channel cannot be read
   */
  public static Mp4File open(SeekableByteChannel channel) throws IOException {
    try {
      return new Mp4File(channel, new Movie(new ByteSource(channel)), OptionalInt.empty());
    } catch (IOException | RuntimeException e) {
      channel.close();
      throw e;
    }
  }

  /**
   * Writes an MP4 file whose only track is the metadata, to lie beside a video.
   *
   * @param timeline the metadata
   * @param out receives the file, and is left open
   * @throws GreenMetadataException if a sample lasts too long for an MP4 track
   * @throws IOException if writing fails
   */
  public static void writeMetadataOnly(Timeline timeline, WritableByteChannel out)
      throws IOException {
    AtomicFile.writeFully(
        out, ByteBuffer.wrap(StandaloneFiles.plain(DisplayTrack.encode(timeline))));
  }

  /**
   * Selects one of several videos.
   *
   * @param trackId one of {@link #videoIds}
   * @return a view of the same open file that works on this video; closing either closes both
   * @throws GreenMetadataException if no video has this ID, or that video has no pictures
   * @throws IOException if the file cannot be read
   */
  public Mp4File forTrack(int trackId) throws IOException {
    movie.video(OptionalInt.of(trackId));
    return new Mp4File(channel, movie, OptionalInt.of(trackId));
  }

  /** {@return whether there is a video track; a file with only metadata has none} */
  public boolean hasVideo() {
    return movie.tracks().stream().anyMatch(Track::isVideo);
  }

  /**
   * Checks that all the video's samples are in the file. A decoder would take a cut-off file for a
   * short one.
   *
   * @throws GreenMetadataException if the file is cut off, has no video, or keeps its pictures in
   *     another file
   * @throws IOException if the file cannot be read
   */
  public void checkComplete() throws IOException {
    movie.checkComplete(movie.video(trackId));
  }

  /**
   * Checks the same as {@link #checkComplete}, but accepts a recording that was interrupted inside
   * its last fragment.
   *
   * @throws GreenMetadataException if other pictures are missing, or the file has no video or keeps
   *     its pictures in another file
   * @throws IOException if the file cannot be read
   */
  public void checkUsable() throws IOException {
    movie.checkUsable(movie.video(trackId));
  }

  /**
   * Checks whether the file's end is missing.
   *
   * @return whether the file ends inside a box, or inside the pictures of its last fragment
   * @throws GreenMetadataException if there is no video, or the boxes are damaged
   * @throws IOException if the file cannot be read
   */
  public boolean isCutOff() throws IOException {
    return movie.isCutOff(movie.video(trackId));
  }

  /**
   * {@return the track IDs of the videos, in the file's order} Tracks that only hold the pictures
   * of chapters are left out.
   */
  public List<Integer> videoIds() {
    return movie.videos().stream().map(Track::id).collect(Collectors.toList());
  }

  /**
   * {@inheritDoc} Without {@link #forTrack}, reads the metadata of the first video that has any.
   *
   * @throws GreenMetadataException if the metadata is damaged
   */
  @Override
  public Optional<Timeline> read() throws IOException {
    List<Track> tracks = movie.greenTracks(trackId);
    if (tracks.size() > 1 && hasVideo()) {
      tracks = movie.greenTracks(OptionalInt.of(videoId()));
    }
    return tracks.isEmpty()
        ? Optional.empty()
        : Optional.of(DisplayTrack.read(movie, tracks.get(0)));
  }

  @Override
  public boolean hasMetadata() {
    return !movie.greenTracks(trackId).isEmpty();
  }

  /**
   * Returns the track ID of the video that this object works on. Without {@link #forTrack}, that is
   * the video that has metadata, or else the first. Moving videos come before stills such as a
   * cover, and enabled tracks before others.
   *
   * @throws GreenMetadataException if there is no video
   */
  @Override
  public int videoId() throws IOException {
    return movie.video(trackId).id();
  }

  @Override
  public void checkWritable() throws IOException {
    checkUsable();
    Rewriter.check(movie, movie.video(trackId));
  }

  @Override
  public Timeline align(Timeline timeline) throws IOException {
    return VideoTimes.frames(movie, movie.video(trackId)).align(timeline, true);
  }

  @Override
  public void write(Timeline timeline, WritableByteChannel out) throws IOException {
    Track video = movie.video(trackId);
    if (movie.isCutOff(video)) {
      checkUsable();
    }
    Rewriter rewriter = new Rewriter(movie, movie.greenTracks(OptionalInt.of(video.id())));
    rewriter.add(DisplayTrack.encode(timeline), video);
    rewriter.writeTo(out);
  }

  /**
   * {@inheritDoc} Without {@link #forTrack}, removes the metadata of every video.
   *
   * @throws GreenMetadataException if the file has no other track than metadata, or is damaged
   * @throws IOException if reading or writing fails
   */
  @Override
  public void strip(WritableByteChannel out) throws IOException {
    List<Track> green = movie.greenTracks(trackId);
    if (green.size() == movie.tracks().size()) {
      throw new GreenMetadataException("it holds nothing but metadata, so nothing would be left");
    }
    new Rewriter(movie, green).writeTo(out);
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
