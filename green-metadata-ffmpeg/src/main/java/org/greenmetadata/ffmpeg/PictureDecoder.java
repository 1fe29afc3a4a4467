package org.greenmetadata.ffmpeg;

import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_FLAG_COPY_OPAQUE;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_alloc_context3;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_find_decoder;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_flush_buffers;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_free_context;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_get_name;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_open2;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_receive_frame;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_send_packet;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EOF;
import static org.bytedeco.ffmpeg.global.avutil.AV_NOPTS_VALUE;
import static org.bytedeco.ffmpeg.global.avutil.AV_PICTURE_TYPE_B;
import static org.bytedeco.ffmpeg.global.avutil.AV_PICTURE_TYPE_I;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_alloc;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_free;
import static org.bytedeco.ffmpeg.global.avutil.av_q2d;
import static org.bytedeco.ffmpeg.presets.avutil.AVERROR_EAGAIN;

import java.io.IOException;
import java.util.ArrayDeque;
import org.bytedeco.ffmpeg.avcodec.AVCodec;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avutil.AVDictionary;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.Transfer;
import org.greenmetadata.internal.Limits;
import org.jspecify.annotations.Nullable;

/**
 * Decodes a video's packets with FFmpeg, and notes on each picture what may be wrong with it.
 * Errors are counted and decoding goes on. Where the video moves to another PID or codec, the
 * decoder is drained and a new one opened.
 */
final class PictureDecoder implements AutoCloseable {
  // What is known of a packet travels to its frame as bits of the opaque pointer.
  private static final int REORDERED = 1;
  private static final int CORRUPT = 2;
  private static final int AFTER_LOSS = 4;
  private static final int HDR = 8;

  private final PacketSource source;
  private final int threads;
  private final ArrayDeque<CodedPicture> readAhead = new ArrayDeque<>();
  private @Nullable AVCodecContext decoder;
  private int codecId;
  private long highestPts = Long.MIN_VALUE;
  private boolean awaitsFirstPacket;
  private boolean draining;
  private boolean switched;
  private int picturesNearError;
  private long errors;
  private long disorderedStamps;

  PictureDecoder(PacketSource source, int threads) throws GreenMetadataException {
    this.source = source;
    this.threads = threads;
    if (!open(source.info().codecId())) {
      throw new GreenMetadataException(
          "no picture can be decoded: the "
              + avcodec_get_name(codecId).getString()
              + " video is unsupported, damaged or encrypted");
    }
  }

  /** Returns how many packets could not be decoded. */
  long errors() {
    return errors;
  }

  /** Returns how many pictures FFmpeg retimed because their stored timestamps were out of order. */
  long disorderedStamps() {
    return disorderedStamps;
  }

  /** Returns whether an error has come after the last picture. */
  boolean endsInError() {
    return picturesNearError > 0;
  }

  /** Returns the next picture in presentation order, or null at the end. */
  @Nullable DecodedPicture next() throws IOException {
    AVFrame frame = av_frame_alloc();
    boolean taken = false;
    try {
      while (true) {
        int result = decoder == null ? AVERROR_EAGAIN() : avcodec_receive_frame(decoder, frame);
        if (result >= 0) {
          taken = true;
          return describe(frame);
        }
        if (result != AVERROR_EOF() && result != AVERROR_EAGAIN()) {
          failed();
        } else if (!draining) {
          feed();
        } else if (readAhead.isEmpty()) {
          return null;
        } else {
          switched = true;
          open(readAhead.element().codecId());
        }
      }
    } finally {
      if (!taken) {
        av_frame_free(frame);
      }
    }
  }

  /**
   * Skips the packets before the last key frame up to a time, and returns whether there was one.
   */
  boolean skipTo(long time) throws IOException {
    source.seek(time);
    boolean skipped = false;
    for (CodedPicture picture = source.read(); picture != null; picture = source.read()) {
      long pts = picture.packet().pts();
      if (pts != AV_NOPTS_VALUE && pts <= time && picture.isKey()) {
        dropReadAhead();
        skipped = true;
      }
      readAhead.add(picture);
      if (pts == AV_NOPTS_VALUE || pts >= time) {
        break;
      }
    }
    if (skipped && decoder != null) {
      avcodec_flush_buffers(decoder);
      draining = false;
    }
    return skipped;
  }

  @Override
  public void close() {
    dropReadAhead();
    closeDecoder();
  }

  /** Opens a decoder, and returns false if the codec has none. Its packets then count as errors. */
  private boolean open(int id) {
    closeDecoder();
    codecId = id;
    awaitsFirstPacket = true;
    draining = false;
    AVCodec codec = avcodec_find_decoder(id);
    AVCodecContext context = avcodec_alloc_context3(null);
    decoder = context;
    source.configure(context, id);
    context.pkt_timebase().num(1).den((int) source.info().timescale());
    context.flags(context.flags() | AV_CODEC_FLAG_COPY_OPAQUE);
    context.max_pixels((long) Limits.MAX_SIDE * Limits.MAX_SIDE);
    context.thread_count(threads);
    if (codec == null || avcodec_open2(context, codec, (AVDictionary) null) < 0) {
      closeDecoder();
    }
    return decoder != null;
  }

  private void feed() throws IOException {
    CodedPicture picture = readAhead.isEmpty() ? source.read() : readAhead.remove();
    if (picture == null
        || (picture.switched() && !awaitsFirstPacket)
        || picture.codecId() != codecId) {
      if (picture != null) {
        readAhead.addFirst(picture);
      }
      draining = true;
      if (decoder != null && avcodec_send_packet(decoder, null) < 0) {
        failed();
      }
      return;
    }
    awaitsFirstPacket = false;
    AVPacket packet = picture.packet();
    boolean reordered = packet.pts() != AV_NOPTS_VALUE && packet.pts() < highestPts;
    // A timestamp far ahead may be damaged, and must not make all later pictures look reordered.
    highestPts =
        reordered && highestPts - packet.pts() < source.info().timescale()
            ? highestPts
            : packet.pts();
    packet.opaque(
        new NativeAddress(
            (reordered ? REORDERED : 0)
                | (picture.isCorrupt() ? CORRUPT : 0)
                | (picture.afterLoss() ? AFTER_LOSS : 0)
                | (picture.hdr() ? HDR : 0)));
    // FFmpeg would take an empty packet for the end of the stream.
    if (packet.size() > 0 && (decoder == null || avcodec_send_packet(decoder, packet) < 0)) {
      failed();
    }
    picture.free();
  }

  /**
   * Counts an error. The lost picture may belong after any of those that the decoder still holds
   * for reordering, so the error reaches that many pictures further.
   */
  private void failed() {
    errors++;
    picturesNearError = 1 + (decoder == null ? 0 : decoder.has_b_frames());
  }

  private DecodedPicture describe(AVFrame frame) {
    long bits = frame.opaque() == null ? 0 : frame.opaque().address();
    DecodedPicture picture = new DecodedPicture(frame);
    // In a TS, a picture may have no PTS. FFmpeg's best-effort timestamp would then be a later
    // packet's DTS, so FrameClock estimates the time instead.
    picture.stamp = source instanceof TsPacketSource ? frame.pts() : frame.best_effort_timestamp();
    // Where the stored times are out of order, some players keep to them and others guess.
    picture.mistimed = frame.pts() != AV_NOPTS_VALUE && frame.pts() != picture.stamp;
    disorderedStamps += picture.mistimed ? 1 : 0;
    picture.statedDuration = frame.duration() > 0 ? frame.duration() : codecDuration(frame);
    picture.intra =
        (frame.flags() & AVFrame.AV_FRAME_FLAG_KEY) != 0 || frame.pict_type() == AV_PICTURE_TYPE_I;
    picture.reordered =
        (bits & REORDERED) != 0
            || (frame.pts() == AV_NOPTS_VALUE && frame.pict_type() == AV_PICTURE_TYPE_B);
    picture.damaged =
        frame.decode_error_flags() != 0
            || (frame.flags() & AVFrame.AV_FRAME_FLAG_CORRUPT) != 0
            || (bits & CORRUPT) != 0
            || ((bits & AFTER_LOSS) != 0 && !picture.intra);
    picture.transfer = (bits & HDR) != 0 ? Transfer.PQ : HdrDetection.of(frame);
    picture.picturesNearError = picturesNearError;
    picture.afterStreamChange = switched;
    picturesNearError = 0;
    switched = false;
    return picture;
  }

  private long codecDuration(AVFrame frame) {
    double rate = decoder == null || !source.info().broadcast() ? 0 : av_q2d(decoder.framerate());
    int fields = 2 + frame.repeat_pict();
    return rate > 0 ? Math.round(source.info().timescale() / rate * fields / 2) : 0;
  }

  private void dropReadAhead() {
    while (!readAhead.isEmpty()) {
      readAhead.remove().free();
    }
  }

  private void closeDecoder() {
    if (decoder != null) {
      avcodec_free_context(decoder);
      decoder = null;
    }
  }
}
