package org.greenmetadata.examples;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.ReadableByteChannel;
import org.bytedeco.javacv.FFmpegFrameRecorder;
import org.greenmetadata.picture.Picture;
import org.greenmetadata.ts.TsCodec;

/**
 * Stands in for a camera and a live H.264 encoder, which write an MPEG-2 transport stream to an
 * output. A decoder can read the same bytes from this channel. A frame is encoded only when the
 * decoder needs more bytes, so the two run in step on one thread.
 */
final class LiveEncoder implements ReadableByteChannel {
  private final OutputStream output;
  private final Scenery camera = new Scenery();
  private final ByteArrayOutputStream encoded = new ByteArrayOutputStream();
  private final FFmpegFrameRecorder recorder =
      new FFmpegFrameRecorder(encoded, Scenery.WIDTH, Scenery.HEIGHT, 0);
  private ByteBuffer unread = ByteBuffer.allocate(0);
  private int frames;
  private boolean open = true;

  /** A picture before coding, and its presentation time in ticks of 90 kHz. */
  record SourceFrame(long time, Picture picture) {}

  LiveEncoder(OutputStream output) throws IOException {
    this.output = output;
    // The first frame gets the timestamp 0, and each frame's bytes come out at once.
    recorder.setOption("mpegts_copyts", "1");
    recorder.setOption("flush_packets", "1");
    Recorders.start(recorder, "mpegts");
  }

  boolean hasNextFrame() {
    return frames < Scenery.FRAMES;
  }

  /** Encodes one frame and sends it to the output. The next call overwrites the result's pixels. */
  SourceFrame encodeNextFrame() throws IOException {
    long time = (long) frames * TsCodec.TIMESCALE / Scenery.RATE;
    ByteBuffer pixels = camera.paint(frames++);
    Recorders.record(recorder, pixels);
    if (!hasNextFrame()) {
      recorder.stop();
    }
    encoded.writeTo(output);
    unread = ByteBuffer.wrap(encoded.toByteArray());
    encoded.reset();
    return new SourceFrame(time, Scenery.asPicture(pixels));
  }

  @Override
  public int read(ByteBuffer target) throws IOException {
    while (!unread.hasRemaining()) {
      if (!hasNextFrame()) {
        return -1;
      }
      encodeNextFrame();
    }
    byte[] bytes = new byte[Math.min(target.remaining(), unread.remaining())];
    unread.get(bytes);
    target.put(bytes);
    return bytes.length;
  }

  @Override
  public boolean isOpen() {
    return open;
  }

  @Override
  public void close() throws IOException {
    open = false;
    recorder.close();
  }
}
