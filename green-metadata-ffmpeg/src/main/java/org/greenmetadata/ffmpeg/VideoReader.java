package org.greenmetadata.ffmpeg;

import static org.bytedeco.ffmpeg.global.avcodec.*;
import static org.bytedeco.ffmpeg.global.avutil.*;
import static org.bytedeco.ffmpeg.global.avutil.AV_LOG_INFO;
import static org.bytedeco.ffmpeg.global.avutil.AV_LOG_QUIET;
import static org.bytedeco.ffmpeg.global.avutil.av_log_get_level;
import static org.bytedeco.ffmpeg.global.avutil.av_log_set_level;
import static org.bytedeco.ffmpeg.global.avutil.av_q2d;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.Transfer;
import org.greenmetadata.internal.Text;
import org.greenmetadata.internal.Ticks;
import org.greenmetadata.picture.Picture;
import org.jspecify.annotations.Nullable;

/**
 * Decodes every frame of a video, with its presentation time. It reads nothing but the file or
 * channel that it is given. Not thread-safe.
 *
 * <p>In a transport stream, times run on where the timestamps wrap or restart, and the video is
 * followed to another PID or codec. FFmpeg's log, which is global, is silenced unless the program
 * has set its level.
 */
public final class VideoReader implements Closeable {
  private final Closeable channel;
  private final DecodeOptions options;
  private final PacketSource source;
  private final VideoStreamInfo info;
  private final PictureDecoder decoder;
  private final FrameConverter converter = new FrameConverter();
  private FrameJudge judge;
  private FrameClock clock;
  private double pixelAspectRatio;
  private Transfer transfer;

  /** What the container says and the first picture does not; it then holds for all pictures. */
  private @Nullable Transfer containerTransfer;

  private long firstWanted = Long.MIN_VALUE;
  private long frameCount;
  private long endTime;
  private boolean ended;
  private boolean truncated;
  private boolean closed;

  private VideoReader(Closeable channel, PacketSource source, DecodeOptions options)
      throws IOException {
    this.channel = channel;
    this.source = source;
    this.options = options;
    this.info = source.info();
    this.decoder = new PictureDecoder(source, options.decoderThreads(source.isLive()));
    this.judge = new FrameJudge(info, source::listsPictureBetween);
    this.clock = new FrameClock(info, judge::add);
    this.pixelAspectRatio = info.pixelAspectRatio();
    this.transfer = info.transfer();
  }

  /** Opens a file. */
  public static VideoReader open(Path file, DecodeOptions options) throws IOException {
    return open(Files.newByteChannel(file), options);
  }

  /** Opens a channel, and closes it with the reader or on failure. */
  public static VideoReader open(SeekableByteChannel channel, DecodeOptions options)
      throws IOException {
    return open(channel, () -> PacketSource.open(channel, options.videoId), options);
  }

  /**
   * Opens a transport stream that can be read only once, such as a pipe, and closes it with the
   * reader or on failure. It reads no further than the frames need. Without an ID, the video is
   * that of the first program that has one.
   */
  public static VideoReader openTransportStream(ReadableByteChannel stream, DecodeOptions options)
      throws IOException {
    return open(stream, () -> PacketSource.openOnce(stream, options.videoId), options);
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
        // Only its pictures tell the transfer function and the shape of the pixels.
        reader.decodeAhead();
      }
      return reader;
    } catch (IOException | RuntimeException | LinkageError e) {
      opened.close();
      throw e;
    }
  }

  /** Returns the ticks a second of the frames' times: the video's own. */
  public long timescale() {
    return info.timescale();
  }

  /** Returns the video's number, as {@link DecodeOptions#withVideoId} takes it. */
  public int videoId() {
    return info.id();
  }

  /**
   * Returns the numbers of the file's videos. In a transport stream, ask {@code TsFile} instead.
   */
  public List<Integer> videoIds() {
    return info.videoIds();
  }

  /** Returns the video's transfer function: HDR as soon as any picture so far is. */
  public Transfer transfer() {
    return transfer;
  }

  /** Returns a pixel's width over its height, as it is to be shown. */
  public double pixelAspectRatio() {
    return pixelAspectRatio > 0 ? pixelAspectRatio : 1;
  }

  /** Returns how far the pictures are to be turned clockwise: 0, 90, 180 or 270 degrees. */
  public int rotationDegrees() {
    return info.rotationDegrees();
  }

  /** Returns how many pictures so far were concealed or could not be decoded. */
  public long damagedFrames() {
    return judge.damaged()
        + decoder.errors()
        + clock.damagedStamps()
        + source.damagedStamps()
        + (truncated ? 1 : 0);
  }

  /**
   * Returns what a user should hear of the pictures so far, a sentence each, without the file's
   * name.
   */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>(source.warnings());
    long damaged = damagedFrames() - (truncated ? 1 : 0);
    if (damaged > 0) {
      warnings.add("damaged pictures: " + damaged + "; what they may spoil is left undimmed");
    }
    if (decoder.disorderedStamps() > 0) {
      warnings.add(
          "pictures whose timestamps are out of order: "
              + decoder.disorderedStamps()
              + "; players time them differently, so they are left undimmed");
    }
    if (truncated) {
      warnings.add(
          Text.format(
              "its pictures break off at %.2f s, and the rest is left undimmed",
              Ticks.toSeconds(endTime, timescale())));
    }
    if (transfer != Transfer.SDR) {
      warnings.add("it has HDR pictures (" + transfer + "), which are left undimmed");
    }
    return List.copyOf(warnings);
  }

  /**
   * Returns the next frame in presentation order, or null at the end. The caller closes it.
   *
   * @throws GreenMetadataException if the video is encrypted, or no picture at all can be decoded
   */
  public @Nullable VideoFrame next() throws IOException {
    checkOpen();
    while (true) {
      decodeAhead();
      DecodedPicture picture = judge.poll();
      if (picture == null) {
        if (frameCount == 0 && firstWanted == Long.MIN_VALUE) {
          throw new GreenMetadataException(
              "no picture can be decoded: the video is empty, damaged or encrypted");
        }
        return null;
      }
      VideoFrame frame = take(picture);
      options.progress.accept(source.progress());
      if (frame.time() + frame.duration() > firstWanted) {
        return frame;
      }
      frame.close();
    }
  }

  /**
   * Skips to the frame that shows at a time in ticks, decoding only from the key frame before it.
   * To go back, open the video again.
   *
   * @throws IllegalStateException if a frame has been read already
   */
  public void startAt(long time) throws IOException {
    checkOpen();
    if (frameCount > 0 || firstWanted != Long.MIN_VALUE) {
      throw new IllegalStateException("the start must be set once, before the first frame");
    }
    firstWanted = time;
    if (decoder.skipTo(time)) {
      clock.discard();
      judge.discard();
      judge = new FrameJudge(info, source::listsPictureBetween);
      clock = new FrameClock(info, judge::add);
    }
  }

  /**
   * Measures the remaining frames on several threads, while decoding goes on.
   *
   * @param measurers makes a measurer for each thread, which must not keep the picture
   * @param results receives the results in presentation order, on the calling thread
   * @return when the last frame ends, in ticks, also one that is listed but could not be decoded
   */
  public <T> long measure(Supplier<Measurer<T>> measurers, Results<T> results) throws IOException {
    ParallelMeasuring.run(
        this,
        options.measuringThreads(),
        options.framesInFlight(source.isLive()),
        measurers,
        results);
    return truncated ? Math.max(endTime, source.listedEnd().orElse(endTime)) : endTime;
  }

  /** Computes something from a picture. */
  @FunctionalInterface
  public interface Measurer<T> {
    /** Measures the frame with this index, counted from 0. */
    T measure(long index, Picture picture);
  }

  /** Takes what a {@link Measurer} has computed. */
  @FunctionalInterface
  public interface Results<T> {
    /** Takes the result for the frame at this time in ticks. */
    void accept(long time, T result) throws IOException;

    /**
     * Takes the result for a frame that is not {@linkplain VideoFrame#isMeasurable measurable}; by
     * default like any other.
     */
    default void acceptUnmeasured(long time, T result) throws IOException {
      accept(time, result);
    }

    /** Returns results that get a substitute for each frame that is not measurable. */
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

  @Override
  public void close() throws IOException {
    if (!closed) {
      closed = true;
      clock.discard();
      judge.discard();
      converter.close();
      decoder.close();
      source.close();
      channel.close();
    }
  }

  private void checkOpen() throws ClosedChannelException {
    if (closed) {
      throw new ClosedChannelException();
    }
  }

  /** FFmpeg takes a cut-off MP4 for a short one. */
  void checkUsable() throws IOException {
    source.checkUsable();
  }

  /** Refuses a video that shows two pictures for one time, since one timeline cannot serve both. */
  void checkTimesDoNotRestart() throws GreenMetadataException {
    if (judge.timesRestarted()) {
      throw new GreenMetadataException(
          "its timestamps start again, as in files that were joined byte by byte; remux it first");
    }
  }

  /** Decodes until a picture is settled, or the video ends. */
  private void decodeAhead() throws IOException {
    while (!judge.hasSettled() && !ended) {
      DecodedPicture picture = decoder.next();
      if (picture == null) {
        ended = true;
        clock.flush();
        truncated =
            judge.finish(source.endedEarly() || decoder.endsInError(), source.listedEnd())
                || source.endedEarly();
      } else {
        if (containerTransfer == null) {
          containerTransfer = picture.transfer == Transfer.SDR ? info.transfer() : Transfer.SDR;
          pixelAspectRatio =
              pixelAspectRatio > 0 ? pixelAspectRatio : av_q2d(picture.frame.sample_aspect_ratio());
        }
        picture.transfer = picture.transfer == Transfer.SDR ? containerTransfer : picture.transfer;
        transfer = transfer == Transfer.SDR ? picture.transfer : transfer;
        clock.add(picture);
      }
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
