package org.greenmetadata.toolkit;

import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.greenmetadata.Transfer;
import org.greenmetadata.ffmpeg.VideoFrame;
import org.greenmetadata.ffmpeg.VideoReader;
import org.greenmetadata.isobmff.dash.Decoder;
import org.greenmetadata.picture.Picture;
import org.jspecify.annotations.Nullable;

/** Decodes a presentation's videos with FFmpeg. Not thread-safe. */
final class LadderDecoder implements Decoder {
  /** All that were opened, for what they have found. */
  private final List<VideoReader> readers = new ArrayList<>();

  private final GreenMetadata options;
  private int open;

  LadderDecoder(GreenMetadata options) {
    this.options = options;
  }

  @Override
  public Frames open(SeekableByteChannel file) throws IOException {
    // The videos of a period advance together, so the first one's progress stands for all.
    VideoReader reader =
        VideoReader.open(
            file, open == 0 ? options.decoding.withProgress(options.progress) : options.decoding);
    readers.add(reader);
    open++;
    return new ReaderFrames(reader);
  }

  void tellWarnings(Path file) {
    readers.stream()
        .flatMap(reader -> reader.warnings().stream())
        .distinct()
        .forEach(warning -> options.tell(file, Notice.Kind.WARNING, warning));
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
      open--;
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
