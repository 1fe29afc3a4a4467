package org.greenmetadata.ffmpeg;

import static org.bytedeco.ffmpeg.global.avcodec.*;
import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_FLAG_KEY;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_alloc;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_clone;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_free;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_move_ref;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_unref;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_alloc_context3;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_find_decoder;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_free_context;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_get_name;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_open2;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_parameters_to_context;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_receive_frame;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_send_packet;
import static org.bytedeco.ffmpeg.global.avutil.*;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_TRC_ARIB_STD_B67;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_TRC_SMPTE2084;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EOF;
import static org.bytedeco.ffmpeg.global.avutil.AV_LOG_INFO;
import static org.bytedeco.ffmpeg.global.avutil.AV_LOG_QUIET;
import static org.bytedeco.ffmpeg.global.avutil.AV_NOPTS_VALUE;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_alloc;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_free;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_move_ref;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_unref;
import static org.bytedeco.ffmpeg.global.avutil.av_log_get_level;
import static org.bytedeco.ffmpeg.global.avutil.av_log_set_level;
import static org.bytedeco.ffmpeg.global.avutil.av_q2d;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.function.Supplier;
import org.bytedeco.ffmpeg.avcodec.AVCodec;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.ffmpeg.avutil.AVDictionary;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.Transfer;
import org.greenmetadata.internal.Limits;
import org.greenmetadata.internal.Ticks;
import org.greenmetadata.picture.Picture;
import org.jspecify.annotations.Nullable;

/**
 * Decodes every frame of a video, with its presentation time. It reads nothing but the file or
 * channel that it is given. Not thread-safe.
 *
 * <p>In a transport stream, times run on where the timestamps wrap or restart. FFmpeg's log, which
 * is global, is silenced unless the program has set its level.
 */
public final class VideoReader implements Closeable {
  private final SeekableByteChannel channel;
  private final DecodeOptions options;
  private final Demuxer demuxer;
  private final AVCodecContext decoder = avcodec_alloc_context3(null);
  private final AVPacket packet = av_packet_alloc();
  private final AVFrame frame = av_frame_alloc();
  private final AVFrame following = av_frame_alloc();
  private final FrameConverter converter = new FrameConverter();
  private final ArrayDeque<AVPacket> readAhead = new ArrayDeque<>();
  private final long ticksPerUnit;
  private final long timescale;
  private final double pixelAspectRatio;
  private final int rotationDegrees;
  private Transfer transfer;
  private long firstWanted = Long.MIN_VALUE;
  private long frameCount;
  private long damaged;
  private long lastTime;
  private long lastDuration;
  private boolean holding;
  private boolean draining;
  private boolean closed;

  private VideoReader(SeekableByteChannel channel, Demuxer demuxer, DecodeOptions options) {
    this.channel = channel;
    this.demuxer = demuxer;
    this.options = options;
    AVStream stream = demuxer.stream();
    this.ticksPerUnit = stream.time_base().num();
    this.timescale = stream.time_base().den();
    this.pixelAspectRatio = demuxer.pixelAspectRatio();
    this.rotationDegrees = demuxer.rotationDegrees();
    this.transfer = transferOf(stream.codecpar().color_trc());
    double rate = av_q2d(stream.avg_frame_rate());
    this.lastDuration = Math.max(1, Math.round(stream.time_base().den() / (rate > 0 ? rate : 25)));
  }

  /** Opens a file. */
  public static VideoReader open(Path file, DecodeOptions options) throws IOException {
    return open(Files.newByteChannel(file), options);
  }

  /** Opens a channel, and closes it with the reader or on failure. */
  public static VideoReader open(SeekableByteChannel channel, DecodeOptions options)
      throws IOException {
    Closeable opened = channel;
    try {
      if (av_log_get_level() == AV_LOG_INFO) {
        av_log_set_level(AV_LOG_QUIET);
      }
      VideoReader reader =
          new VideoReader(channel, Demuxer.open(channel, options.videoId), options);
      opened = reader;
      reader.openDecoder();
      return reader;
    } catch (IOException | RuntimeException e) {
      opened.close();
      throw e;
    }
  }

  /** Returns the ticks a second of the frames' times: the video's own. */
  public long timescale() {
    return timescale;
  }

  /** Returns the video's transfer function. */
  public Transfer transfer() {
    return transfer;
  }

  /** Returns a pixel's width over its height, as it is to be shown. */
  public double pixelAspectRatio() {
    return pixelAspectRatio;
  }

  /** Returns how far the pictures are to be turned clockwise: 0, 90, 180 or 270 degrees. */
  public int rotationDegrees() {
    return rotationDegrees;
  }

  /** Returns how many pictures so far were concealed or could not be decoded. */
  public long damagedFrames() {
    return damaged + demuxer.damage();
  }

  /**
   * Returns the next frame in presentation order, or null at the end. The caller closes it.
   *
   * @throws GreenMetadataException if the video is encrypted, or no picture at all can be decoded
   */
  public @Nullable VideoFrame next() throws IOException {
    checkOpen();
    while (true) {
      // A frame waits for the one after it, which tells whether its timestamp is damaged.
      int result = avcodec_receive_frame(decoder, holding ? following : frame);
      boolean ended = result == AVERROR_EOF() || (draining && result == AVERROR_EAGAIN());
      if (result >= 0 && !holding) {
        holding = true;
      } else if (result >= 0 || (ended && holding)) {
        holding = !ended;
        VideoFrame next = takeFrame();
        options.progress.accept(demuxer.progress());
        if (next.time() + next.duration() > firstWanted) {
          return next;
        }
        next.close();
      } else if (ended) {
        if (frameCount == 0 && firstWanted == Long.MIN_VALUE) {
          throw new GreenMetadataException(
              "no picture can be decoded: the video is empty, damaged or encrypted");
        }
        return null;
      } else if (result == AVERROR_EAGAIN()) {
        feed();
      } else {
        damaged++;
      }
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
    long target = Math.floorDiv(time, ticksPerUnit);
    demuxer.seek(target);
    while (demuxer.read(packet)) {
      boolean timed = packet.pts() != AV_NOPTS_VALUE;
      if (timed && packet.pts() <= target && (packet.flags() & AV_PKT_FLAG_KEY) != 0) {
        dropReadAhead();
      }
      readAhead.add(av_packet_clone(packet));
      boolean past = !timed || packet.pts() >= target;
      av_packet_unref(packet);
      if (past) {
        break;
      }
    }
  }

  /**
   * Measures the remaining frames on several threads, while decoding goes on.
   *
   * @param measurers makes a measurer for each thread, which must not keep the picture
   * @param results receives the results in presentation order, on the calling thread
   * @return when the last frame ends, in ticks
   */
  public <T> long measure(Supplier<Measurer<T>> measurers, Results<T> results) throws IOException {
    ParallelMeasuring.run(this, options.threads, measurers, results);
    return lastTime + lastDuration;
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
  }

  @Override
  public void close() throws IOException {
    if (!closed) {
      closed = true;
      dropReadAhead();
      converter.close();
      av_frame_free(frame);
      av_frame_free(following);
      av_packet_free(packet);
      avcodec_free_context(decoder);
      demuxer.close();
      channel.close();
    }
  }

  /** FFmpeg takes a cut-off MP4 for a short one. */
  void checkComplete() throws IOException {
    demuxer.checkComplete();
  }

  private void checkOpen() throws ClosedChannelException {
    if (closed) {
      throw new ClosedChannelException();
    }
  }

  private void dropReadAhead() {
    while (!readAhead.isEmpty()) {
      av_packet_free(readAhead.remove());
    }
  }

  private void openDecoder() throws GreenMetadataException {
    AVStream stream = demuxer.stream();
    AVCodec codec = avcodec_find_decoder(stream.codecpar().codec_id());
    avcodec_parameters_to_context(decoder, stream.codecpar());
    decoder.pkt_timebase(stream.time_base());
    decoder.max_pixels((long) Limits.MAX_SIDE * Limits.MAX_SIDE);
    // One more than the cores keeps them busy while a frame waits for its reference.
    decoder.thread_count(options.threads == 1 ? 1 : Math.min(16, options.threads + 1));
    if (codec == null || avcodec_open2(decoder, codec, (AVDictionary) null) < 0) {
      throw new GreenMetadataException(
          "no picture can be decoded: the "
              + avcodec_get_name(stream.codecpar().codec_id()).getString()
              + " video is unsupported, damaged or encrypted");
    }
  }

  private void feed() throws IOException {
    if (!readAhead.isEmpty()) {
      av_packet_move_ref(packet, readAhead.getFirst());
      av_packet_free(readAhead.remove());
    } else if (!demuxer.read(packet)) {
      draining = true;
      avcodec_send_packet(decoder, null);
      return;
    }
    // An empty packet would mean the end.
    if (packet.size() > 0 && avcodec_send_packet(decoder, packet) < 0) {
      damaged++;
    }
    av_packet_unref(packet);
  }

  private VideoFrame takeFrame() throws GreenMetadataException {
    if (frame.decode_error_flags() != 0 || (frame.flags() & AVFrame.AV_FRAME_FLAG_CORRUPT) != 0) {
      damaged++;
    }
    if (transfer == Transfer.SDR) {
      transfer = transferOf(frame.color_trc());
    }
    long stamp = frame.best_effort_timestamp();
    if (runsAhead(stamp)) {
      damaged++;
      stamp = AV_NOPTS_VALUE;
    }
    long time =
        stamp != AV_NOPTS_VALUE
            ? stamp * ticksPerUnit
            : frameCount == 0 ? 0 : lastTime + lastDuration;
    time = frameCount == 0 ? time : Math.max(time, lastTime);
    if (frame.duration() > 0) {
      lastDuration = frame.duration() * ticksPerUnit;
    } else if (frameCount > 0 && time > lastTime) {
      lastDuration = time - lastTime;
    }
    lastTime = time;
    frameCount++;
    try {
      Ticks.check(time, timescale());
      Ticks.check(lastDuration, timescale());
      return converter.convert(frame, time, lastDuration);
    } catch (IllegalArgumentException e) {
      throw new GreenMetadataException("frame " + frameCount + " is damaged: " + e.getMessage());
    } finally {
      av_frame_unref(frame);
      av_frame_move_ref(frame, following);
    }
  }

  /** Returns whether a timestamp lies past the next frame's, while that one fits the last. */
  private boolean runsAhead(long stamp) {
    long after = following.best_effort_timestamp();
    return frameCount > 0
        && after != AV_NOPTS_VALUE
        && stamp > after
        && after * ticksPerUnit > lastTime + lastDuration;
  }

  private static Transfer transferOf(int characteristic) {
    return switch (characteristic) {
      case AVCOL_TRC_SMPTE2084 -> Transfer.PQ;
      case AVCOL_TRC_ARIB_STD_B67 -> Transfer.HLG;
      default -> Transfer.SDR;
    };
  }
}
