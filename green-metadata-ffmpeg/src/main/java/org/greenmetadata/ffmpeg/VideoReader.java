package org.greenmetadata.ffmpeg;

import static org.bytedeco.ffmpeg.global.avutil.AV_LOG_INFO;
import static org.bytedeco.ffmpeg.global.avutil.AV_LOG_QUIET;
import static org.bytedeco.ffmpeg.global.avutil.av_log_get_level;
import static org.bytedeco.ffmpeg.global.avutil.av_log_set_level;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.Transfer;
import org.greenmetadata.internal.Ticks;
import org.greenmetadata.picture.Picture;
import org.jspecify.annotations.Nullable;

/**
 * Decodes every frame of a video, with its presentation time. It reads nothing but the file or
 * channel that it is given. Not thread-safe.
 *
 * <p>In a transport stream, the frames' times keep rising where the timestamps wrap or restart, and
 * decoding continues if the video moves to another PID or codec. FFmpeg's log, which is global, is
 * silenced unless the program has set its level.
 */
public final class VideoReader implements Closeable {
  private final Closeable channel;
  private final DecodeOptions options;
  private final PacketSource source;
  private final VideoStreamInfo info;
  private final PicturePipeline pipeline;
  private final FrameConverter converter = new FrameConverter();

  /** The time in ticks that {@link #startAt} was given, or {@code Long.MIN_VALUE}. */
  private long startTime = Long.MIN_VALUE;

  private long frameCount;
  private long endTime;
  private boolean closed;

  private VideoReader(Closeable channel, PacketSource source, DecodeOptions options)
      throws IOException {
    this.channel = channel;
    this.source = source;
    this.options = options;
    this.info = source.info();
    this.pipeline = new PicturePipeline(source, options.decoderThreads(source.isLive()));
  }

  /**
   * Opens a video in a file.
   *
   * @param file a video in any container that FFmpeg reads, but not a playlist or manifest
   * @param options which video to decode, and on how many threads
   * @return the reader, which the caller closes
   * @throws GreenMetadataException if the format is unknown, the file is damaged or has no such
   *     video, or the video is encrypted or in an unsupported codec
   * @throws IOException if the file cannot be read
   * @throws UnsatisfiedLinkError if FFmpeg's native libraries cannot be loaded
   */
  public static VideoReader open(Path file, DecodeOptions options) throws IOException {
    return open(Files.newByteChannel(file), options);
  }

  /**
   * Opens a video in a channel.
   *
   * @param channel the whole file, from position 0; it is closed with the reader, or at once on
   *     failure
   * @param options which video to decode, and on how many threads
   * @return the reader, which the caller closes
   * @throws GreenMetadataException for the reasons of {@link #open(Path, DecodeOptions)}
   * @throws IOException if the channel cannot be read
   * @throws UnsatisfiedLinkError if FFmpeg's native libraries cannot be loaded
   */
  public static VideoReader open(SeekableByteChannel channel, DecodeOptions options)
      throws IOException {
    return open(channel, () -> PacketSource.open(channel, options.videoId), options);
  }

  /**
   * Opens an MPEG-2 transport stream that can be read only once, such as a pipe. The call blocks
   * until the first pictures have arrived, and the reader never reads further than its frames need.
   *
   * @param stream the stream; it is closed with the reader, or at once on failure
   * @param options which video to decode; without an ID, that of the first program that has one
   * @return the reader, which the caller closes
   * @throws GreenMetadataException if the stream has no such video, or its codec is not MPEG-1,
   *     MPEG-2, MPEG-4, H.264, HEVC or VVC
   * @throws IOException if the stream cannot be read
   * @throws UnsatisfiedLinkError if FFmpeg's native libraries cannot be loaded
   */
  public static VideoReader openTransportStream(ReadableByteChannel stream, DecodeOptions options)
      throws IOException {
    return open(stream, () -> PacketSource.openUnseekable(stream, options.videoId), options);
  }

  private interface SourceOpener {
    PacketSource open() throws IOException;
  }

  private static VideoReader open(Closeable channel, SourceOpener opener, DecodeOptions options)
      throws IOException {
    Closeable opened = channel;
    try {
      NativeLibraries.require();
      if (av_log_get_level() == AV_LOG_INFO) {
        av_log_set_level(AV_LOG_QUIET);
      }
      PacketSource source = opener.open();
      opened =
          () -> {
            source.close();
            channel.close();
          };
      VideoReader reader = new VideoReader(channel, source, options);
      opened = reader;
      if (source instanceof TsPacketSource) {
        // A TS has the transfer function and the pixel aspect ratio only in its pictures.
        reader.pipeline.decodeAhead();
      }
      return reader;
    } catch (IOException | RuntimeException | LinkageError e) {
      opened.close();
      throw e;
    }
  }

  /** {@return the ticks per second of the frames' times, which are the video's own} */
  public long timescale() {
    return info.timescale();
  }

  /** {@return the video's ID, as {@link DecodeOptions#withVideoId} takes it} */
  public int videoId() {
    return info.id();
  }

  /**
   * {@return the IDs of the file's videos} For a transport stream it may hold only the video being
   * read; {@code TsFile} lists the others.
   */
  public List<Integer> videoIds() {
    return info.videoIds();
  }

  /** {@return the video's transfer function, which is HDR as soon as any decoded picture is} */
  public Transfer transfer() {
    return pipeline.transfer();
  }

  /** {@return a pixel's width over its height as it is to be shown; 1 if the video does not say} */
  public double pixelAspectRatio() {
    return pipeline.pixelAspectRatio();
  }

  /** {@return how far the pictures are to be turned clockwise: 0, 90, 180 or 270 degrees} */
  public int rotationDegrees() {
    return info.rotationDegrees();
  }

  /**
   * {@return how many pictures so far had errors concealed, had a damaged timestamp or could not be
   * decoded}
   */
  public long damagedFrames() {
    return pipeline.damagedFrames();
  }

  /**
   * {@return a sentence for the user on each problem found so far, such as damage or HDR pictures}
   * The sentences do not name the file.
   */
  public List<String> warnings() {
    return pipeline.warnings(endTime);
  }

  /**
   * Decodes the next frame in presentation order. Damage is no error: the frames that it may affect
   * are marked as not {@linkplain VideoFrame#isMeasurable measurable}.
   *
   * @return the frame, which the caller closes, or null at the end
   * @throws GreenMetadataException if the video is encrypted, no picture at all can be decoded, or
   *     a picture has an unsupported size, time or colour format
   * @throws ClosedChannelException if the reader is closed
   * @throws IOException if the input cannot be read
   */
  public @Nullable VideoFrame next() throws IOException {
    checkOpen();
    while (true) {
      DecodedPicture picture = pipeline.next();
      if (picture == null) {
        if (frameCount == 0 && startTime == Long.MIN_VALUE) {
          throw new GreenMetadataException(
              "no picture can be decoded: the video is empty, damaged or encrypted");
        }
        return null;
      }
      VideoFrame frame = take(picture);
      options.progress.accept(source.progress());
      if (frame.time() + frame.duration() > startTime) {
        return frame;
      }
      frame.close();
    }
  }

  /**
   * Skips to the frame that shows at a time, decoding only from the key frame before it. To go
   * back, open the video again.
   *
   * @param time a presentation time in the reader's ticks
   * @throws IllegalStateException if a frame has been read or the start has been set already
   * @throws GreenMetadataException if the video is encrypted
   * @throws ClosedChannelException if the reader is closed
   * @throws IOException if the input cannot be read
   */
  public void startAt(long time) throws IOException {
    checkOpen();
    if (frameCount > 0 || startTime != Long.MIN_VALUE) {
      throw new IllegalStateException("the start must be set once, before the first frame");
    }
    startTime = time;
    pipeline.skipTo(time);
  }

  /**
   * Measures the remaining frames on several threads, while decoding goes on. An unchecked
   * exception of a measurer is thrown on the calling thread.
   *
   * @param <T> the result for one frame
   * @param measurers makes one measurer for each worker thread
   * @param results receives the results in presentation order, on the calling thread
   * @return when the last frame ends, in ticks, counting frames that the container lists but that
   *     could not be decoded
   * @throws GreenMetadataException for the reasons of {@link #next}
   * @throws IOException if the input cannot be read, the reader is closed, the thread is
   *     interrupted, or {@code results} throws it
   */
  public <T> long measure(Supplier<Measurer<T>> measurers, Results<T> results) throws IOException {
    ParallelMeasuring.run(
        this,
        options.measuringThreads(),
        options.framesInFlight(source.isLive()),
        measurers,
        results);
    return pipeline.endTime(endTime);
  }

  /**
   * Computes a value from each picture. An instance is called by one thread only.
   *
   * @param <T> the result for one frame
   */
  @FunctionalInterface
  public interface Measurer<T> {
    /**
     * Measures one frame.
     *
     * @param index the frame's position among those measured, from 0
     * @param picture the pixels, which are valid only during this call
     * @return the result, which must not refer to the picture
     */
    T measure(long index, Picture picture);
  }

  /**
   * Receives what the {@link Measurer}s have computed, in presentation order.
   *
   * @param <T> the result for one frame
   */
  @FunctionalInterface
  public interface Results<T> {
    /**
     * Takes the result for one frame.
     *
     * @param time the frame's presentation time in the reader's ticks
     * @param result what the measurer returned
     * @throws IOException to stop {@link VideoReader#measure}, which rethrows it
     */
    void accept(long time, T result) throws IOException;

    /**
     * Takes the result for a frame that is not {@linkplain VideoFrame#isMeasurable measurable}. By
     * default it calls {@link #accept}.
     *
     * @param time the frame's presentation time in the reader's ticks
     * @param result what the measurer returned, for pixels that players may not show
     * @throws IOException to stop {@link VideoReader#measure}, which rethrows it
     */
    default void acceptUnmeasured(long time, T result) throws IOException {
      accept(time, result);
    }

    /**
     * Replaces the result of each frame that is not measurable by a fixed value.
     *
     * @param <T> the result for one frame
     * @param unmeasured the value for frames that are not measurable
     * @param results receives every frame through {@link #accept}
     * @return a receiver to pass to {@link VideoReader#measure}
     */
    static <T> Results<T> substituting(T unmeasured, Results<T> results) {
      return new Results<>() {
        @Override
        public void accept(long time, T result) throws IOException {
          results.accept(time, result);
        }

        @Override
        public void acceptUnmeasured(long time, T result) throws IOException {
          results.accept(time, unmeasured);
        }
      };
    }
  }

  /**
   * Frees the decoder and closes the input. Frames that were returned stay valid until they are
   * closed. Closing again does nothing.
   */
  @Override
  public void close() throws IOException {
    if (!closed) {
      closed = true;
      converter.close();
      pipeline.close();
      source.close();
      channel.close();
    }
  }

  private void checkOpen() throws ClosedChannelException {
    if (closed) {
      throw new ClosedChannelException();
    }
  }

  /** Refuses a cut-off MP4 file, which FFmpeg would take for a short one. */
  void checkUsable() throws IOException {
    source.checkUsable();
  }

  /** Refuses a video that shows two pictures for one time, since one timeline cannot serve both. */
  void checkTimesDoNotRestart() throws GreenMetadataException {
    if (pipeline.timesRestarted()) {
      throw new GreenMetadataException(
          "its timestamps start again, as in files that were joined byte by byte; remux it first");
    }
  }

  private VideoFrame take(DecodedPicture picture) throws GreenMetadataException {
    frameCount++;
    try {
      endTime = Ticks.check(picture.time, timescale()) + Ticks.check(picture.duration, timescale());
      return converter.convert(picture, info.crop());
    } catch (IllegalArgumentException e) {
      throw new GreenMetadataException("frame " + frameCount + " is damaged: " + e.getMessage());
    } finally {
      picture.free();
    }
  }
}
