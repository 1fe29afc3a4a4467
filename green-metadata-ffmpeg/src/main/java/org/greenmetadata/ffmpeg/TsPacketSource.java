package org.greenmetadata.ffmpeg;

import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_H264;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_HEVC;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_MPEG2VIDEO;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_MPEG4;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_NONE;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_VVC;
import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_FLAG_CORRUPT;
import static org.bytedeco.ffmpeg.global.avcodec.FF_COMPLIANCE_STRICT;
import static org.bytedeco.ffmpeg.global.avutil.AV_NOPTS_VALUE;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ReadableByteChannel;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.PriorityQueue;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.greenmetadata.Transfer;
import org.greenmetadata.ts.TsCodec;
import org.greenmetadata.ts.internal.packets.Packets;
import org.greenmetadata.ts.internal.packets.Pmt;
import org.greenmetadata.ts.internal.reading.VideoExtractor;
import org.greenmetadata.ts.internal.reading.VideoExtractor.Discontinuity;
import org.greenmetadata.ts.internal.reading.VideoExtractor.Part;
import org.jspecify.annotations.Nullable;

/**
 * Supplies a transport stream's pictures, demultiplexed by this library's TS module and cut apart
 * by FFmpeg's parsers. FFmpeg's own demuxer would stay on one PID and codec, and in a damaged
 * stream it would see other pictures than the code that inserts the metadata.
 */
final class TsPacketSource implements PacketSource {
  /** FFmpeg's codec for each PMT stream_type whose parameters are all inside the video stream. */
  private static final Map<Integer, Integer> CODECS =
      Map.of(
          0x01,
          AV_CODEC_ID_MPEG2VIDEO,
          0x02,
          AV_CODEC_ID_MPEG2VIDEO,
          0x10,
          AV_CODEC_ID_MPEG4,
          0x1B,
          AV_CODEC_ID_H264,
          0x24,
          AV_CODEC_ID_HEVC,
          0x33,
          AV_CODEC_ID_VVC);

  /** A parser may count the zeros of a start code to either of two pictures. */
  private static final int START_CODE_BYTES = 4;

  /** More pictures than any codec reorders. */
  private static final int MAX_REORDERED = 64;

  private static final int MAX_LISTED = 1 << 16;

  /** A discontinuity, at this byte offset in the elementary stream. */
  private record DiscontinuityAt(long offset, Discontinuity discontinuity) {}

  private final ReadableByteChannel channel;
  private final long size;
  private final VideoExtractor extractor;
  private final VideoStreamInfo info;
  private final ByteBuffer block = ByteBuffer.allocateDirect(1 << 16);
  private final ArrayDeque<CodedPicture> ready = new ArrayDeque<>();
  private final ArrayDeque<DiscontinuityAt> discontinuities = new ArrayDeque<>();

  /** The presentation times in the PES headers, which serve as the container's list of pictures. */
  private final PriorityQueue<Long> listed = new PriorityQueue<>();

  private @Nullable PictureParser parser;
  private Pmt pmt;
  private long position;

  // Offsets in the elementary stream: given to the parser, and returned by it as pictures.
  private long bytesIn;
  private long bytesOut;

  /** Whether the next picture is the first on another PID or in another codec. */
  private boolean switched;

  private boolean ended;

  /** Pictures that follow a loss but are shown before this time may refer to lost ones. */
  private long lossUntil = Long.MIN_VALUE;

  private int picturesSinceLoss;

  /** Reads the video of a program from its first PMT. The size in bytes is 0 for a live stream. */
  TsPacketSource(ReadableByteChannel channel, long size, Pmt first) {
    this.channel = channel;
    this.size = size;
    this.extractor = new VideoExtractor(first);
    this.pmt = first;
    this.info =
        new VideoStreamInfo(
            first.videoPid(),
            List.of(first.videoPid()),
            codecOf(first),
            TsCodec.TIMESCALE,
            0,
            0,
            0,
            VideoStreamInfo.Crop.NONE,
            Transfer.SDR,
            Long.MAX_VALUE,
            true);
  }

  static boolean canParse(Pmt pmt) {
    return CODECS.containsKey(pmt.videoType());
  }

  @Override
  public @Nullable CodedPicture read() throws IOException {
    while (ready.isEmpty()) {
      Part part = extractor.poll();
      if (part != null) {
        take(part);
      } else if (ended) {
        closeParser();
        break;
      } else {
        fill();
      }
    }
    return ready.poll();
  }

  @Override
  public void configure(AVCodecContext decoder, int codecId) {
    // Left to guess how far an H.264 stream reorders, the decoder drops pictures while it learns.
    if (codecId == AV_CODEC_ID_H264) {
      decoder.strict_std_compliance(FF_COMPLIANCE_STRICT);
    }
  }

  @Override
  public VideoStreamInfo info() {
    return info;
  }

  @Override
  public boolean listsPictureBetween(long after, long before) {
    while (!listed.isEmpty() && listed.element() <= after) {
      listed.remove();
    }
    return !listed.isEmpty() && listed.element() < before;
  }

  @Override
  public OptionalLong listedEnd() {
    return OptionalLong.of(extractor.endTime());
  }

  @Override
  public boolean endedEarly() {
    return false;
  }

  @Override
  public long damagedStamps() {
    return extractor.damagedStamps();
  }

  @Override
  public List<String> warnings() {
    return extractor.junkBytes() < Packets.SIZE
        ? List.of()
        : List.of(
            extractor.junkBytes() + " bytes inside it belong to no packet, and were passed over");
  }

  @Override
  public double progress() {
    return size == 0 ? 1 : Math.min(1, (double) position / size);
  }

  @Override
  public boolean isLive() {
    return size == 0;
  }

  @Override
  public void close() {
    closeParser();
    ready.forEach(CodedPicture::free);
    ready.clear();
  }

  private static int codecOf(Pmt pmt) {
    return CODECS.getOrDefault(pmt.videoType(), AV_CODEC_ID_NONE);
  }

  private void fill() throws IOException {
    int count = channel.read(block.clear());
    position += Math.max(0, count);
    ended = count < 0;
    if (ended) {
      extractor.finish();
    } else {
      extractor.push(block.flip());
    }
  }

  private void take(Part part) {
    if (part.discontinuity() == Discontinuity.SWITCH) {
      closeParser();
      switched = true;
    }
    pmt = part.pmt();
    if (part.discontinuity() != Discontinuity.NONE
        && (discontinuities.isEmpty() || parser != null)) {
      discontinuities.add(new DiscontinuityAt(bytesIn, part.discontinuity()));
    }
    if (part.time() != VideoExtractor.NO_TIME && listed.size() < MAX_LISTED) {
      listed.add(part.time());
    }
    if (canParse(pmt) && part.bytes().hasRemaining()) {
      parser = parser == null ? new PictureParser(codecOf(pmt)) : parser;
      bytesIn += part.bytes().remaining();
      parser.push(part.bytes(), part.time(), part.decodingTime(), this::picture);
    }
  }

  private void picture(AVPacket packet) {
    long start = bytesOut;
    bytesOut += packet.size();
    boolean afterLoss = false;
    while (!discontinuities.isEmpty()
        && discontinuities.element().offset() < bytesOut - START_CODE_BYTES) {
      boolean inside = discontinuities.remove().offset() > start + START_CODE_BYTES;
      packet.flags(packet.flags() | (inside ? AV_PKT_FLAG_CORRUPT : 0));
      afterLoss = true;
    }
    if (!discontinuities.isEmpty()
        && discontinuities.element().discontinuity() == Discontinuity.DAMAGE
        && discontinuities.element().offset() <= bytesOut + START_CODE_BYTES) {
      packet.flags(packet.flags() | AV_PKT_FLAG_CORRUPT);
    }
    if (afterLoss) {
      lossUntil = packet.pts();
      picturesSinceLoss = 0;
    } else if (packet.pts() == AV_NOPTS_VALUE
        || packet.pts() > lossUntil
        || ++picturesSinceLoss > MAX_REORDERED) {
      lossUntil = Long.MIN_VALUE;
    }
    ready.add(
        new CodedPicture(
            packet,
            codecOf(pmt),
            switched,
            afterLoss || lossUntil != Long.MIN_VALUE,
            HdrDetection.lacksBaseLayer(pmt.dolbyVisionProfile())));
    switched = false;
  }

  private void closeParser() {
    if (parser != null) {
      parser.finish(this::picture);
      parser = null;
    }
    bytesOut = bytesIn;
  }
}
