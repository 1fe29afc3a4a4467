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

/** Decodes a presentation's videos with FFmpeg. Not thread-safe. */
final class LadderDecoder implements Decoder {
  private final Set<String> warnings = new LinkedHashSet<>();

  private final JobOptions options;
  private int open;

  LadderDecoder(JobOptions options) {
    this.options = options;
  }

  @Override
  public Frames open(SeekableByteChannel file) throws IOException {
    // The renditions of a stretch advance together, so the first one's progress stands for all.
    VideoReader reader =
        VideoReader.open(
            file,
            open == 0 ? options.decoding().withProgress(options.progress()) : options.decoding());
    open++;
    return new ReaderFrames(reader);
  }

  /** Returns what the decoders that are closed by now have found wrong, each sentence once. */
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
      open--;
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
