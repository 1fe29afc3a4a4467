package org.greenmetadata.ffmpeg;

import static org.bytedeco.ffmpeg.global.avformat.*;
import static org.bytedeco.ffmpeg.global.avformat.AVFMT_SHOW_IDS;
import static org.bytedeco.ffmpeg.global.avformat.AVFMT_TS_DISCONT;
import static org.bytedeco.ffmpeg.global.avformat.AVSEEK_FLAG_BACKWARD;
import static org.bytedeco.ffmpeg.global.avformat.AV_DISPOSITION_ATTACHED_PIC;
import static org.bytedeco.ffmpeg.global.avformat.AV_DISPOSITION_TIMED_THUMBNAILS;
import static org.bytedeco.ffmpeg.global.avformat.av_guess_sample_aspect_ratio;
import static org.bytedeco.ffmpeg.global.avformat.av_probe_input_buffer2;
import static org.bytedeco.ffmpeg.global.avformat.av_read_frame;
import static org.bytedeco.ffmpeg.global.avformat.av_seek_frame;
import static org.bytedeco.ffmpeg.global.avformat.avformat_alloc_context;
import static org.bytedeco.ffmpeg.global.avformat.avformat_close_input;
import static org.bytedeco.ffmpeg.global.avformat.avformat_find_stream_info;
import static org.bytedeco.ffmpeg.global.avformat.avformat_open_input;
import static org.bytedeco.ffmpeg.global.avutil.*;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EOF;
import static org.bytedeco.ffmpeg.global.avutil.AVMEDIA_TYPE_VIDEO;
import static org.bytedeco.ffmpeg.global.avutil.AV_NOPTS_VALUE;
import static org.bytedeco.ffmpeg.global.avutil.av_dict_free;
import static org.bytedeco.ffmpeg.global.avutil.av_dict_set;
import static org.bytedeco.ffmpeg.global.avutil.av_display_rotation_get;
import static org.bytedeco.ffmpeg.global.avutil.av_q2d;

import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.util.OptionalInt;
import java.util.Set;
import org.bytedeco.ffmpeg.avcodec.AVCodecParameters;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avcodec.AVPacketSideData;
import org.bytedeco.ffmpeg.avformat.AVFormatContext;
import org.bytedeco.ffmpeg.avformat.AVInputFormat;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.ffmpeg.avutil.AVDictionary;
import org.bytedeco.ffmpeg.global.avcodec;
import org.bytedeco.javacpp.IntPointer;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.internal.Limits;
import org.greenmetadata.internal.carriage.ContinuousClock;
import org.greenmetadata.isobmff.Mp4File;
import org.greenmetadata.isobmff.internal.reading.Mp4Video;
import org.greenmetadata.ts.TsFile;
import org.greenmetadata.ts.TsOptions;
import org.jspecify.annotations.Nullable;

/** One video stream's packets, on a clock that never jumps back. */
final class Demuxer implements AutoCloseable {
  private static final Set<String> PLAYLISTS =
      Set.of("hls", "dash", "concat", "imf", "sdp", "vobsub", "webm_dash_manifest");

  private static final int SAMPLE_AES_STREAM_TYPE = 0xDB;

  private final ChannelInput input;
  private final AVFormatContext context = avformat_alloc_context();
  private final AVStream stream;
  private final @Nullable ContinuousClock clock;
  private final @Nullable Mp4Video mp4;
  private long fragmentDelay;
  private boolean endedEarly;
  private long damagedStamps;

  /** Without an ID, opens the video that {@link Mp4File} or {@link TsFile} would take. */
  static Demuxer open(SeekableByteChannel channel, OptionalInt id) throws IOException {
    byte[] head = Channels.newInputStream(channel.position(0)).readNBytes(Limits.HEAD_BYTES);
    Mp4Video mp4 = null;
    OptionalInt chosen = id;
    try {
      if (Mp4File.recognizes(head)) {
        mp4 = new Mp4Video(channel, id);
        chosen = OptionalInt.of(mp4.id());
      } else if (id.isEmpty() && TsFile.recognizes(head)) {
        chosen = OptionalInt.of(TsFile.open(channel, TsOptions.DEFAULT).videoId());
      }
    } catch (GreenMetadataException e) {
      // FFmpeg reads some files that the carriage modules do not, and else gives its own cause.
    }
    return new Demuxer(channel, chosen, mp4);
  }

  private Demuxer(SeekableByteChannel channel, OptionalInt id, @Nullable Mp4Video mp4)
      throws IOException {
    this.mp4 = mp4;
    input = new ChannelInput(channel);
    try {
      open();
      stream = select(id);
      if (stream.codecpar().codec_tag() == SAMPLE_AES_STREAM_TYPE) {
        throw encrypted();
      }
    } catch (IOException | RuntimeException e) {
      release(context, input);
      throw e;
    }

    boolean restarts = (context.iformat().flags() & AVFMT_TS_DISCONT) != 0;
    clock =
        restarts
            ? new ContinuousClock(
                stream.pts_wrap_bits(), stream.time_base().den() / stream.time_base().num())
            : null;
  }

  AVStream stream() {
    return stream;
  }

  double pixelAspectRatio() {
    double ratio = av_q2d(av_guess_sample_aspect_ratio(context, stream, null));
    return ratio > 0 ? ratio : 1;
  }

  int rotationDegrees() {
    AVCodecParameters parameters = stream.codecpar();
    AVPacketSideData matrix =
        avcodec.av_packet_side_data_get(
            parameters.coded_side_data(),
            parameters.nb_coded_side_data(),
            avcodec.AV_PKT_DATA_DISPLAYMATRIX);
    return matrix == null
        ? 0
        : 90
            * Math.floorMod(
                Math.round(-av_display_rotation_get(new IntPointer(matrix.data())) / 90), 4);
  }

  /** Counts what the decoder cannot notice: damaged timestamps, and a container that broke off. */
  long damage() {
    return damagedStamps + (endedEarly ? 1 : 0);
  }

  void checkComplete() throws IOException {
    if (mp4 != null) {
      mp4.checkComplete();
    }
  }

  double progress() {
    return input.progress();
  }

  /** Returns false at the end. */
  boolean read(AVPacket packet) throws IOException {
    while (true) {
      int result = av_read_frame(context, packet);
      input.rethrow();
      if (result < 0) {
        endedEarly |= result != AVERROR_EOF();
        return false;
      }
      if (packet.stream_index() == stream.index()) {
        break;
      }
      avcodec.av_packet_unref(packet);
    }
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
    return true;
  }

  /** Goes to a key frame at or before a time, unless the clock depends on all that came before. */
  void seek(long streamTime) throws IOException {
    if (clock == null && (mp4 == null || !mp4.isFragmented())) {
      // A key frame can be shown after pictures that are decoded later, so this aims early.
      long margin = 2L * stream.time_base().den() / stream.time_base().num();
      if (stream.start_time() == AV_NOPTS_VALUE || streamTime - margin > stream.start_time()) {
        av_seek_frame(context, stream.index(), streamTime - margin, AVSEEK_FLAG_BACKWARD);
      }
    }
  }

  @Override
  public void close() {
    release(context, input);
  }

  private static GreenMetadataException encrypted() {
    return new GreenMetadataException("the video is encrypted, so its pictures cannot be read");
  }

  private static void release(AVFormatContext context, ChannelInput input) {
    if (!context.isNull()) {
      avformat_close_input(context);
    }
    input.close();
  }

  /**
   * Where fragments have negative composition offsets, FFmpeg delays every picture by a constant,
   * and other players do not. The constant is what a fragment's first packet has beyond its offset
   * in the file.
   */
  private void removeFragmentDelay(AVPacket packet, Mp4Video video) {
    video
        .firstOffsetAt(packet.pos())
        .ifPresent(offset -> fragmentDelay = Math.max(0, packet.pts() - packet.dts() - offset));
    packet.pts(packet.pts() - fragmentDelay).dts(packet.dts() - fragmentDelay);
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

  private void open() throws IOException {
    AVInputFormat format = new AVInputFormat(null);
    int result = av_probe_input_buffer2(input.context(), format, "", null, 0, 0);
    input.rethrow();
    if (result < 0) {
      throw new GreenMetadataException("not a video file in any known format");
    }
    if (PLAYLISTS.contains(format.name().getString())) {
      throw new GreenMetadataException(
          "a playlist, not a video: other files and addresses are never opened");
    }
    context.pb(input.context());
    AVDictionary options = new AVDictionary(null);
    // No protocol has this name, so nothing in the file can make FFmpeg open anything else.
    av_dict_set(options, "protocol_whitelist", "none", 0);
    result = avformat_open_input(context, "", format, options);
    av_dict_free(options);
    input.rethrow();
    if (result < 0) {
      throw new GreenMetadataException(
          "the " + format.long_name().getString() + " file is damaged or incomplete");
    }
    // A failure here leaves parameters open that the decoder can still find.
    avformat_find_stream_info(context, (AVDictionary) null);
    input.rethrow();
  }

  private AVStream select(OptionalInt id) throws GreenMetadataException {
    AVStream chosen = null;
    boolean numbered = (context.iformat().flags() & AVFMT_SHOW_IDS) != 0;
    for (int i = 0; i < context.nb_streams(); i++) {
      AVStream candidate = context.streams(i);
      boolean pictures =
          candidate.codecpar().codec_type() == AVMEDIA_TYPE_VIDEO
              && (candidate.disposition()
                      & (AV_DISPOSITION_ATTACHED_PIC | AV_DISPOSITION_TIMED_THUMBNAILS))
                  == 0;
      if (pictures
          && (id.isEmpty() || id.getAsInt() == (numbered ? candidate.id() : i + 1))
          && (chosen == null || (isEmpty(chosen) && !isEmpty(candidate)))) {
        chosen = candidate;
      }
    }
    if (chosen == null) {
      throw new GreenMetadataException(
          id.isPresent() ? "there is no video track " + id.getAsInt() : "there is no video in it");
    }
    for (int i = 0; i < context.nb_streams(); i++) {
      context
          .streams(i)
          .discard(i == chosen.index() ? avcodec.AVDISCARD_DEFAULT : avcodec.AVDISCARD_ALL);
    }
    return chosen;
  }

  private static boolean isEmpty(AVStream stream) {
    return stream.start_time() == AV_NOPTS_VALUE || stream.codecpar().width() == 0;
  }
}
