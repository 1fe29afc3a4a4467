package org.greenmetadata.toolkit;

import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.util.LinkedHashSet;
import java.util.Objects;
import java.util.Set;
import org.greenmetadata.Transfer;
import org.greenmetadata.ffmpeg.VideoFrame;
import org.greenmetadata.ffmpeg.VideoReader;
import org.greenmetadata.isobmff.dash.Decoder;
import org.greenmetadata.picture.Picture;
import org.jspecify.annotations.Nullable;

/**
 * Decodes the videos of an HLS or DASH presentation with FFmpeg. The analysis of presentations has
 * no native code, and asks for its pictures through {@link Decoder}. Not thread-safe.
 */
final class PresentationDecoder implements Decoder {
  private final Set<String> warnings = new LinkedHashSet<>();

  private final JobOptions options;
  private int openReaders;

  PresentationDecoder(JobOptions options) {
    this.options = options;
  }

  @Override
  public Frames open(SeekableByteChannel file) throws IOException {
    // All renditions are decoded side by side, so the first reader's progress stands for all.
    VideoReader reader =
        VideoReader.open(
            file,
            openReaders == 0
                ? options.decoding().withProgress(options.progress())
                : options.decoding());
    openReaders++;
    return new ReaderFrames(reader);
  }

  /** Returns the warnings of all readers that have been closed, without repeats. */
  Set<String> warnings() {
    return warnings;
  }

  private final class ReaderFrames implements Frames {
    private final VideoReader reader;
    private @Nullable VideoFrame frame;

    ReaderFrames(VideoReader reader) {
      this.reader = reader;
    }

    @Override
    public boolean advance() throws IOException {
      release();
      frame = reader.next();
      return frame != null;
    }

    @Override
    public long timescale() {
      return reader.timescale();
    }

    @Override
    public long time() {
      return Objects.requireNonNull(frame).time();
    }

    @Override
    public long duration() {
      return Objects.requireNonNull(frame).duration();
    }

    @Override
    public Picture picture() {
      return Objects.requireNonNull(frame).picture();
    }

    @Override
    public Transfer transfer() {
      return Objects.requireNonNull(frame).transfer();
    }

    @Override
    public boolean isMeasurable() {
      return Objects.requireNonNull(frame).isMeasurable();
    }

    @Override
    public void close() throws IOException {
      openReaders--;
      warnings.addAll(reader.warnings());
      release();
      reader.close();
    }

    private void release() {
      if (frame != null) {
        frame.close();
      }
    }
  }
}
