package org.greenmetadata.toolkit;

import java.io.IOException;
import org.greenmetadata.MediaFile;
import org.greenmetadata.Timeline;
import org.greenmetadata.ffmpeg.VideoReader;

/**
 * An MP4 file or a transport stream: a video whose container can carry Green Metadata. This library
 * parses these containers itself, and needs FFmpeg only for the pictures.
 */
abstract class CarrierSource<F extends MediaFile> extends VideoSource {
  final F file;

  CarrierSource(Input input, FileKind kind, JobOptions options, F file) {
    super(input, kind, options);
    this.file = file;
  }

  @Override
  final boolean hasMetadata() throws FileException {
    return FileException.on(name, file::hasMetadata);
  }

  @Override
  final Timeline align(Timeline timeline) throws FileException {
    return FileException.on(name, () -> file.align(timeline));
  }

  @Override
  final MediaFile container() {
    return file;
  }

  @Override
  final void sendDecoderNotices(VideoReader reader) throws FileException {
    sendContainerNotices();
  }

  @Override
  public final void close() throws FileException {
    try {
      file.close();
    } catch (IOException e) {
      throw FileException.of(name, e);
    }
  }
}
