package org.greenmetadata.toolkit;

import java.io.IOException;
import java.util.OptionalInt;
import org.greenmetadata.Timeline;
import org.greenmetadata.client.internal.Mp4Prefetch;
import org.greenmetadata.client.internal.RemoteFile;
import org.greenmetadata.isobmff.Mp4File;
import org.greenmetadata.isobmff.internal.reading.Movie;
import org.greenmetadata.toolkit.internal.download.Downloads;
import org.greenmetadata.toolkit.internal.download.ServerFile;

/**
 * An MP4 file with video, or with only a metadata track. At an address, its metadata is read by
 * byte ranges, without the media.
 */
final class Mp4Source extends CarrierSource<Mp4File> {
  Mp4Source(Input input, JobOptions options) throws IOException {
    super(input, FileKind.MP4, options, openTrack(input, options.track()));
  }

  @Override
  boolean hasPictures() {
    // A file with neither counts as a video, so that decoding it reports the missing video.
    return file.hasVideo() || !file.hasMetadata();
  }

  @Override
  Timeline ownMetadata() throws FileException {
    ServerFile remote = input.remote();
    if (remote == null || !file.hasMetadata()) {
      return super.ownMetadata();
    }
    return FileException.on(
        name,
        () -> {
          RemoteFile stored = remote.stored();
          Movie movie = Mp4Prefetch.movie(stored, stored.channel());
          Downloads.Work<Timeline> read =
              () -> {
                Mp4Prefetch.samples(stored, movie);
                return super.ownMetadata();
              };
          // A fragmented file has its metadata in small pieces, from its start to its end.
          return movie.mvex != null
              ? remote.downloads().reportingPositionIn(remote, read)
              : remote.downloads().reportingBytesOf(remote, read);
        });
  }

  /**
   * Downloads the whole file first, since reading a fragmented file's metadata alone takes a
   * request for each fragment.
   */
  @Override
  void expectDecoding() throws FileException {
    if (file.hasMetadata()) {
      input.download();
    }
  }

  @Override
  OptionalInt videoToDecode() throws IOException {
    file.checkUsable();
    return OptionalInt.of(file.videoId());
  }

  @Override
  void sendContainerNotices() throws FileException {
    reportChosenTrack(FileException.on(name, file::videoId), file.videoIds());
    if (FileException.on(name, file::isCutOff)) {
      warn("it is cut off inside its last box; the pictures that are whole are taken");
    }
  }

  private static Mp4File openTrack(Input input, OptionalInt track) throws IOException {
    ServerFile remote = input.remote();
    if (remote != null) {
      // A server that ignores ranges sends all the media that lies before the moov box.
      remote
          .downloads()
          .reportingBytesOf(
              remote, () -> Mp4Prefetch.movie(remote.stored(), remote.stored().channel()));
    }
    Mp4File file =
        Mp4File.open(remote != null ? remote.stored().channel() : input.channels().run());
    try {
      return track.isPresent() ? file.forTrack(track.getAsInt()) : file;
    } catch (IOException e) {
      file.close();
      throw e;
    }
  }
}
