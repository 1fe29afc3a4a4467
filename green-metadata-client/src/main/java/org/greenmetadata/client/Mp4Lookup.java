package org.greenmetadata.client;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.util.Optional;
import java.util.OptionalInt;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.Timeline;
import org.greenmetadata.client.VideoMetadata.Location;
import org.greenmetadata.client.internal.Mp4Prefetch;
import org.greenmetadata.client.internal.StoredFile;
import org.greenmetadata.internal.Ticks;
import org.greenmetadata.isobmff.Mp4File;
import org.greenmetadata.isobmff.internal.reading.Movie;
import org.greenmetadata.isobmff.internal.reading.Track;

/** Reads the metadata track of an MP4 file, and none of its media. */
final class Mp4Lookup implements Closeable {
  private final StoredFile file;
  private final SeekableByteChannel channel;
  private final Movie movie;

  Mp4Lookup(StoredFile file) throws IOException {
    this.file = file;
    channel = file.channel();
    try {
      movie = Mp4Prefetch.movie(file, channel);
    } catch (IOException | RuntimeException e) {
      channel.close();
      throw e;
    }
  }

  /**
   * Returns whether the file is fragmented and has a metadata track. Reading such a track from a
   * server takes one request for each fragment.
   */
  boolean hasFragmentedTrack() {
    return movie.mvex != null && !movie.greenTracks(OptionalInt.empty()).isEmpty();
  }

  Optional<VideoMetadata> read() throws IOException {
    Mp4File mp4 = Mp4File.open(channel);
    if (!mp4.hasMetadata()) {
      return Optional.empty();
    }
    Mp4Prefetch.samples(file, movie);
    Timeline timeline =
        mp4.read()
            .orElseThrow(() -> new GreenMetadataException("its metadata is for another track"));
    VideoMetadata metadata = new VideoMetadata(Location.MP4_TRACK, timeline);
    if (mp4.hasVideo()) {
      Track video = movie.video(OptionalInt.empty());
      metadata.trackId = OptionalInt.of(video.id());
      metadata.videoIndex = OptionalInt.of(mp4.videoIds().indexOf(video.id()));
      // Media3 ignores a fragmented file's list of several edits, so it must add the shift itself.
      if (movie.mvex != null && video.edits().size() > 1) {
        metadata.unappliedEditMicros =
            Ticks.toMicros(video.editShift(movie.timescale), video.timescale());
      }
    }
    return Optional.of(metadata);
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
