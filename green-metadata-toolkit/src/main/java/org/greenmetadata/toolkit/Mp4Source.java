package org.greenmetadata.toolkit;

import java.io.IOException;
import java.util.OptionalInt;
import org.greenmetadata.isobmff.Mp4File;

/** An MP4 file with video, or with only a metadata track. */
final class Mp4Source extends CarrierSource<Mp4File> {
  Mp4Source(Input input, JobOptions options) throws IOException {
    super(input, FileKind.MP4, options, openTrack(input, options.track()));
  }

  @Override
  boolean hasPictures() {
    return file.hasVideo() || !file.hasMetadata();
  }

  @Override
  OptionalInt videoToDecode() throws IOException {
    file.checkUsable();
    return OptionalInt.of(file.videoId());
  }

  @Override
  void describeContainer() throws FileException {
    tellTrack(FileException.on(name, file::videoId), file.videoIds());
    if (FileException.on(name, file::isCutOff)) {
      warn("it is cut off inside its last box; the pictures that are whole are taken");
    }
  }

  private static Mp4File openTrack(Input input, OptionalInt track) throws IOException {
    Mp4File file = Mp4File.open(input.channels().run());
    try {
      return track.isPresent() ? file.forTrack(track.getAsInt()) : file;
    } catch (IOException e) {
      file.close();
      throw e;
    }
  }
}
