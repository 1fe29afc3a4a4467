package org.greenmetadata.ffmpeg;

import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_DATA_DISPLAYMATRIX;
import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_DATA_FRAME_CROPPING;
import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_FLAG_CORRUPT;
import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_FLAG_KEY;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_alloc;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_free;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_side_data_get;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_unref;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_parameters_to_context;
import static org.bytedeco.ffmpeg.global.avformat.*;
import static org.bytedeco.ffmpeg.global.avformat.AVFMT_SHOW_IDS;
import static org.bytedeco.ffmpeg.global.avformat.AVFMT_TS_DISCONT;
import static org.bytedeco.ffmpeg.global.avformat.AVSEEK_FLAG_BACKWARD;
import static org.bytedeco.ffmpeg.global.avformat.AV_DISPOSITION_ATTACHED_PIC;
import static org.bytedeco.ffmpeg.global.avformat.AV_DISPOSITION_DEFAULT;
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
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.SeekableByteChannel;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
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
import org.greenmetadata.internal.Text;
import org.greenmetadata.internal.Ticks;
import org.greenmetadata.internal.carriage.ContinuousClock;
import org.greenmetadata.internal.carriage.Stills;
import org.greenmetadata.isobmff.internal.reading.Mp4Video;
import org.jspecify.annotations.Nullable;

/** A video's packets from FFmpeg's demuxers. */
final class Demuxer implements PacketSource {
  private static final Set<String> PLAYLISTS =
      Set.of("hls", "dash", "concat", "imf", "sdp", "vobsub", "webm_dash_manifest");

  private static final int SAMPLE_AES_STREAM_TYPE = 0xDB;

  /** Enough to tell a film from a cover. */
  private static final int PACKETS_TO_COUNT = 500;

  private final ChannelInput input;
  private final AVFormatContext context = avformat_alloc_context();
  private final AVStream stream;
  private final @Nullable ContinuousClock clock;
  private final @Nullable Mp4Video mp4;
  private long fragmentDelay;
  private final StreamFacts facts;
  private final Mp4Video.@Nullable Doubt doubt;
  private final boolean interrupted;
  private boolean started;
  private boolean afterLoss;
  private boolean endedEarly;
  private long damagedStamps;

  private Demuxer(SeekableByteChannel channel, OptionalInt id, @Nullable Mp4Video mp4)
      throws IOException {
    this.mp4 = mp4;
    doubt = mp4 == null ? null : mp4.doubt().orElse(null);
    interrupted = mp4 != null && mp4.isInterrupted();
    input = new ChannelInput(channel);
    try {
      openInput();
      stream = select(id);
      if (stream.codecpar().codec_tag() == SAMPLE_AES_STREAM_TYPE) {
        throw encrypted();
      }
    } catch (IOException | RuntimeException e) {
      release(context, input);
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
    facts =
        new StreamFacts(
            idOf(stream),
            videos().stream().map(this::idOf).toList(),
            parameters.codec_id(),
            timescale,
            rate > 0 ? Math.max(1, Math.round(timescale / rate)) : 0,
            av_q2d(av_guess_sample_aspect_ratio(context, stream, null)),
            rotationDegrees(),
            crop(),
            Hdr.of(parameters),
            doubt == null ? Long.MAX_VALUE : doubt.from(),
            restarts);
  }

  /** Without an ID, takes the first video, where moving and default ones come before others. */
  static Demuxer open(SeekableByteChannel channel, OptionalInt id, @Nullable Mp4Video mp4)
      throws IOException {
    Demuxer first = new Demuxer(channel, id, mp4);
    if (id.isPresent() || first.facts.videoIds().size() == 1) {
      return first;
    }
    int main;
    try (first) {
      main = first.mainVideo();
    }
    return new Demuxer(channel, OptionalInt.of(main), mp4);
  }

  @Override
  public @Nullable CodedPicture read() throws IOException {
    AVPacket packet = av_packet_alloc();
    try {
      while (readAny(packet)) {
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
  public StreamFacts facts() {
    return facts;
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
    return endedEarly || interrupted;
  }

  @Override
  public long damagedStamps() {
    return damagedStamps;
  }

  @Override
  public List<String> warnings() {
    return doubt == null
        ? List.of()
        : List.of(
            Text.format(
                "%s, which players time differently, so nothing is dimmed from %.2f s on",
                doubt.cause(), Math.max(0, Ticks.toSeconds(doubt.from(), facts.timescale()))));
  }

  @Override
  public double progress() {
    return input.progress();
  }

  @Override
  public void checkUsable() throws IOException {
    if (mp4 != null) {
      mp4.checkUsable();
    }
  }

  /** Where the clock depends on all that came before, no packet can be left out. */
  @Override
  public void seek(long time) {
    if (clock == null && (mp4 == null || !mp4.isFragmented())) {
      // A key frame can be shown after pictures that are decoded later, so this aims early.
      long early = Math.floorDiv(time - 2 * facts.timescale(), stream.time_base().num());
      if (stream.start_time() == AV_NOPTS_VALUE || early > stream.start_time()) {
        av_seek_frame(context, stream.index(), early, AVSEEK_FLAG_BACKWARD);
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

  /** Reads on after damage for as long as that gets anywhere, and returns false at the end. */
  private boolean readAny(AVPacket packet) throws IOException {
    for (double before = -1; ; ) {
      int result = av_read_frame(context, packet);
      input.rethrow();
      if (result >= 0 || result == AVERROR_EOF()) {
        return result >= 0;
      }
      afterLoss = true;
      if (input.progress() <= before) {
        endedEarly = true;
        return false;
      }
      before = input.progress();
    }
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
            facts.codecId(),
            false,
            afterLoss || (!started && (packet.flags() & AV_PKT_FLAG_KEY) == 0),
            false);
    started = true;
    afterLoss = false;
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

  private void openInput() throws IOException {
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

  private List<AVStream> videos() {
    return IntStream.range(0, context.nb_streams())
        .mapToObj(context::streams)
        .filter(
            candidate ->
                candidate.codecpar().codec_type() == AVMEDIA_TYPE_VIDEO
                    && (candidate.disposition()
                            & (AV_DISPOSITION_ATTACHED_PIC | AV_DISPOSITION_TIMED_THUMBNAILS))
                        == 0)
        .toList();
  }

  private int idOf(AVStream video) {
    return (context.iformat().flags() & AVFMT_SHOW_IDS) != 0 ? video.id() : video.index() + 1;
  }

  private AVStream select(OptionalInt id) throws GreenMetadataException {
    AVStream chosen =
        videos().stream()
            .filter(video -> id.isEmpty() || id.getAsInt() == idOf(video))
            .findFirst()
            .orElseThrow(
                () ->
                    new GreenMetadataException(
                        id.isPresent()
                            ? "there is no video track " + id.getAsInt()
                            : "there is no video in it"));
    for (int i = 0; i < context.nb_streams(); i++) {
      context
          .streams(i)
          .discard(i == chosen.index() ? avcodec.AVDISCARD_DEFAULT : avcodec.AVDISCARD_ALL);
    }
    return chosen;
  }

  /** Counts the first pictures of every video, which uses this demuxer up. */
  private int mainVideo() throws IOException {
    List<AVStream> videos = videos();
    videos.forEach(video -> video.discard(avcodec.AVDISCARD_DEFAULT));
    Map<Integer, Long> counts = new HashMap<>();
    AVPacket packet = av_packet_alloc();
    try {
      for (int i = 0; i < PACKETS_TO_COUNT && readAny(packet); i++) {
        counts.merge(packet.stream_index(), 1L, Long::sum);
        av_packet_unref(packet);
      }
    } finally {
      av_packet_free(packet);
    }
    ToLongFunction<AVStream> pictures = video -> counts.getOrDefault(video.index(), 0L);
    long most = videos.stream().mapToLong(pictures).max().orElse(0);
    return idOf(
        Collections.min(
            videos,
            Comparator.comparing(
                    (AVStream video) -> Stills.isStill(pictures.applyAsLong(video), most))
                .thenComparing(video -> (video.disposition() & AV_DISPOSITION_DEFAULT) == 0)));
  }

  private @Nullable AVPacketSideData sideData(int type) {
    return av_packet_side_data_get(
        stream.codecpar().coded_side_data(), stream.codecpar().nb_coded_side_data(), type);
  }

  private int rotationDegrees() {
    AVPacketSideData matrix = sideData(AV_PKT_DATA_DISPLAYMATRIX);
    return matrix == null
        ? 0
        : 90
            * Math.floorMod(
                Math.round(-av_display_rotation_get(new IntPointer(matrix.data())) / 90), 4);
  }

  private StreamFacts.Crop crop() {
    AVPacketSideData crop = sideData(AV_PKT_DATA_FRAME_CROPPING);
    if (crop == null || crop.size() < 4 * Integer.BYTES) {
      return StreamFacts.Crop.NONE;
    }
    ByteBuffer sides =
        crop.data().capacity(crop.size()).asByteBuffer().order(ByteOrder.LITTLE_ENDIAN);
    return new StreamFacts.Crop(sides.getInt(), sides.getInt(), sides.getInt(), sides.getInt());
  }
}
