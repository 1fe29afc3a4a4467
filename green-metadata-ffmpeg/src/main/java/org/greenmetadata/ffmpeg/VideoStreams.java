package org.greenmetadata.ffmpeg;

import static org.bytedeco.ffmpeg.global.avcodec.AVDISCARD_ALL;
import static org.bytedeco.ffmpeg.global.avcodec.AVDISCARD_DEFAULT;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_alloc;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_free;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_unref;
import static org.bytedeco.ffmpeg.global.avformat.AVFMT_SHOW_IDS;
import static org.bytedeco.ffmpeg.global.avformat.AV_DISPOSITION_ATTACHED_PIC;
import static org.bytedeco.ffmpeg.global.avformat.AV_DISPOSITION_DEFAULT;
import static org.bytedeco.ffmpeg.global.avformat.AV_DISPOSITION_TIMED_THUMBNAILS;
import static org.bytedeco.ffmpeg.global.avutil.AVMEDIA_TYPE_VIDEO;

import java.io.IOException;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avformat.AVFormatContext;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.internal.carriage.Stills;

/** Lists the video streams of a container that FFmpeg has opened, and chooses among them. */
final class VideoStreams {
  /** Enough packets to distinguish a moving video from cover art that is stored as a video. */
  private static final int PACKETS_TO_COUNT = 500;

  private final Container container;
  private final AVFormatContext context;

  VideoStreams(Container container) {
    this.container = container;
    this.context = container.context;
  }

  List<Integer> ids() {
    return videos().stream().map(this::idOf).toList();
  }

  int idOf(AVStream video) {
    return (context.iformat().flags() & AVFMT_SHOW_IDS) != 0 ? video.id() : video.index() + 1;
  }

  /** Returns a video, by default the first, and has the demuxer pass over all other streams. */
  AVStream select(OptionalInt id) throws GreenMetadataException {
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
      context.streams(i).discard(i == chosen.index() ? AVDISCARD_DEFAULT : AVDISCARD_ALL);
    }
    return chosen;
  }

  /**
   * Returns the ID of the main video: moving ones come before still images, and then those flagged
   * as default. This reads packets, so the container must be opened again for decoding.
   */
  int mainVideo() throws IOException {
    List<AVStream> videos = videos();
    videos.forEach(video -> video.discard(AVDISCARD_DEFAULT));
    Map<Integer, Long> counts = new HashMap<>();
    AVPacket packet = av_packet_alloc();
    try {
      for (int i = 0; i < PACKETS_TO_COUNT && container.read(packet); i++) {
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
}
