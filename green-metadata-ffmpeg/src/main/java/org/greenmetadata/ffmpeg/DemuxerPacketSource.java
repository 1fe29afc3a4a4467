package org.greenmetadata.ffmpeg;

import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_FLAG_CORRUPT;
import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_FLAG_KEY;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_alloc;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_free;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_unref;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_parameters_to_context;
import static org.bytedeco.ffmpeg.global.avformat.AVFMT_TS_DISCONT;
import static org.bytedeco.ffmpeg.global.avformat.AVSEEK_FLAG_BACKWARD;
import static org.bytedeco.ffmpeg.global.avformat.av_guess_sample_aspect_ratio;
import static org.bytedeco.ffmpeg.global.avformat.av_seek_frame;
import static org.bytedeco.ffmpeg.global.avutil.AV_NOPTS_VALUE;
import static org.bytedeco.ffmpeg.global.avutil.av_q2d;

import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.util.List;
import java.util.OptionalInt;
import java.util.OptionalLong;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avcodec.AVCodecParameters;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avformat.AVFormatContext;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.ffmpeg.global.avcodec;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.internal.Text;
import org.greenmetadata.internal.Ticks;
import org.greenmetadata.internal.carriage.ContinuousClock;
import org.greenmetadata.isobmff.internal.reading.Mp4Video;
import org.jspecify.annotations.Nullable;

/**
 * Reads one video's packets with FFmpeg's demuxers. For an MP4 file it also consults this library's
 * own parser, which knows which pictures the file lists and when players show them.
 */
final class DemuxerPacketSource implements PacketSource {
  private static final int SAMPLE_AES_STREAM_TYPE = 0xDB;

  private final Container container;
  private final VideoStreams videos;
  private final AVStream stream;

  /**
   * Unwraps the timestamps of formats in which they may wrap or restart; null for other formats.
   */
  private final @Nullable ContinuousClock clock;

  private final @Nullable Mp4Video mp4;
  private long fragmentDelay;
  private final VideoStreamInfo info;
  private final Mp4Video.@Nullable AmbiguousTiming ambiguousTiming;

  /** Whether the file is a fragmented MP4 recording that ends inside its last fragment. */
  private final boolean interrupted;

  private boolean started;
  private long damagedStamps;

  private DemuxerPacketSource(SeekableByteChannel channel, OptionalInt id, @Nullable Mp4Video mp4)
      throws IOException {
    this.mp4 = mp4;
    ambiguousTiming = mp4 == null ? null : mp4.ambiguousTiming().orElse(null);
    interrupted = mp4 != null && mp4.isInterrupted();
    container = new Container(channel, mp4 == null ? channel.size() : mp4.readableSize());
    videos = new VideoStreams(container);
    AVFormatContext context = container.context;
    try {
      stream = videos.select(id);
      if (stream.codecpar().codec_tag() == SAMPLE_AES_STREAM_TYPE) {
        throw encrypted();
      }
    } catch (IOException | RuntimeException e) {
      container.close();
      throw e;
    }
    boolean restarts = (context.iformat().flags() & AVFMT_TS_DISCONT) != 0;
    long timescale = stream.time_base().den();
    clock =
        restarts
            ? new ContinuousClock(stream.pts_wrap_bits(), timescale / stream.time_base().num())
            : null;
    double rate = av_q2d(stream.avg_frame_rate());
    AVCodecParameters parameters = stream.codecpar();
    info =
        new VideoStreamInfo(
            videos.idOf(stream),
            videos.ids(),
            parameters.codec_id(),
            timescale,
            rate > 0 ? Math.max(1, Math.round(timescale / rate)) : 0,
            av_q2d(av_guess_sample_aspect_ratio(context, stream, null)),
            Geometry.rotationDegrees(stream),
            Geometry.crop(stream),
            HdrDetection.of(parameters),
            ambiguousTiming == null ? Long.MAX_VALUE : ambiguousTiming.from(),
            restarts);
  }

  /**
   * Opens the video with this ID. Without one, moving videos come before still images, and then
   * those flagged as default.
   */
  static DemuxerPacketSource open(
      SeekableByteChannel channel, OptionalInt id, @Nullable Mp4Video mp4) throws IOException {
    DemuxerPacketSource first = new DemuxerPacketSource(channel, id, mp4);
    if (id.isPresent() || first.info.videoIds().size() == 1) {
      return first;
    }
    int main;
    try (first) {
      main = first.videos.mainVideo();
    }
    return new DemuxerPacketSource(channel, OptionalInt.of(main), mp4);
  }

  @Override
  public @Nullable CodedPicture read() throws IOException {
    AVPacket packet = av_packet_alloc();
    try {
      while (container.read(packet)) {
        // The last picture of an interrupted recording is only partly there.
        if (packet.stream_index() == stream.index()
            && !(interrupted && (packet.flags() & AV_PKT_FLAG_CORRUPT) != 0)) {
          return picture(packet);
        }
        av_packet_unref(packet);
      }
    } catch (IOException | RuntimeException e) {
      av_packet_free(packet);
      throw e;
    }
    av_packet_free(packet);
    return null;
  }

  @Override
  public void configure(AVCodecContext decoder, int codecId) {
    avcodec_parameters_to_context(decoder, stream.codecpar());
  }

  @Override
  public VideoStreamInfo info() {
    return info;
  }

  @Override
  public boolean listsPictureBetween(long after, long before) {
    return mp4 != null && mp4.frames().hasFrameBetween(after, before);
  }

  @Override
  public OptionalLong listedEnd() {
    return mp4 == null ? OptionalLong.empty() : OptionalLong.of(mp4.frames().endTime());
  }

  @Override
  public boolean endedEarly() {
    return container.endedEarly || interrupted;
  }

  @Override
  public long damagedStamps() {
    return damagedStamps;
  }

  @Override
  public List<String> warnings() {
    return ambiguousTiming == null
        ? List.of()
        : List.of(
            Text.format(
                "%s, which players time differently, so nothing is dimmed from %.2f s on",
                ambiguousTiming.cause(),
                Math.max(0, Ticks.toSeconds(ambiguousTiming.from(), info.timescale()))));
  }

  @Override
  public double progress() {
    return container.progress();
  }

  @Override
  public void checkUsable() throws IOException {
    if (mp4 != null) {
      mp4.checkUsable();
    }
  }

  /**
   * Does nothing where a packet's time depends on all earlier packets: in formats whose timestamps
   * restart, and in fragmented MP4.
   */
  @Override
  public void seek(long time) {
    if (clock == null && (mp4 == null || !mp4.isFragmented())) {
      // Seeks two seconds early, because pictures that are decoded after a key frame can be shown
      // before it.
      long early = Math.floorDiv(time - 2 * info.timescale(), stream.time_base().num());
      if (stream.start_time() == AV_NOPTS_VALUE || early > stream.start_time()) {
        av_seek_frame(container.context, stream.index(), early, AVSEEK_FLAG_BACKWARD);
      }
    }
  }

  @Override
  public void close() {
    container.close();
  }

  private static GreenMetadataException encrypted() {
    return new GreenMetadataException("the video is encrypted, so its pictures cannot be read");
  }

  /**
   * Undoes a delay that FFmpeg, unlike other players, adds to every picture where MP4 fragments
   * have negative composition offsets. The delay is the amount by which PTS minus DTS of a
   * fragment's first packet exceeds the composition offset stored in the file.
   */
  private void removeFragmentDelay(AVPacket packet, Mp4Video video) {
    video
        .firstOffsetAt(packet.pos())
        .ifPresent(offset -> fragmentDelay = Math.max(0, packet.pts() - packet.dts() - offset));
    packet.pts(packet.pts() - fragmentDelay).dts(packet.dts() - fragmentDelay);
  }

  private CodedPicture picture(AVPacket packet) throws GreenMetadataException {
    for (int i = 0; i < packet.side_data_elems(); i++) {
      if (packet.side_data().getPointer(i).type() == avcodec.AV_PKT_DATA_ENCRYPTION_INFO) {
        throw encrypted();
      }
    }
    if (clock != null) {
      retime(packet, clock);
    }
    if (mp4 != null && packet.pts() != AV_NOPTS_VALUE && packet.dts() != AV_NOPTS_VALUE) {
      removeFragmentDelay(packet, mp4);
    }
    packet.pts(ticks(packet.pts())).dts(ticks(packet.dts())).duration(ticks(packet.duration()));
    CodedPicture picture =
        new CodedPicture(
            packet,
            info.codecId(),
            /* switched= */ false,
            /* afterLoss= */ container.afterLoss
                || (!started && (packet.flags() & AV_PKT_FLAG_KEY) == 0),
            /* hdr= */ false);
    started = true;
    container.afterLoss = false;
    return picture;
  }

  private long ticks(long streamTime) {
    return streamTime == AV_NOPTS_VALUE ? streamTime : streamTime * stream.time_base().num();
  }

  private void retime(AVPacket packet, ContinuousClock clock) {
    long pts = packet.pts();
    long dts = packet.dts();
    if (pts != AV_NOPTS_VALUE && dts != AV_NOPTS_VALUE && clock.isDamaged(pts, dts)) {
      damagedStamps++;
      packet.pts(AV_NOPTS_VALUE).dts(AV_NOPTS_VALUE);
      return;
    }
    if (pts != AV_NOPTS_VALUE && (dts != AV_NOPTS_VALUE || !clock.started())) {
      clock.next(pts, dts == AV_NOPTS_VALUE ? pts : dts);
    }
    packet.pts(pts == AV_NOPTS_VALUE ? pts : clock.timeOf(pts));
    packet.dts(dts == AV_NOPTS_VALUE ? dts : clock.timeOf(dts));
  }
}
