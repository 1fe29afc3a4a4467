package org.greenmetadata.ffmpeg;

import static org.bytedeco.ffmpeg.global.avformat.av_probe_input_buffer2;
import static org.bytedeco.ffmpeg.global.avformat.av_read_frame;
import static org.bytedeco.ffmpeg.global.avformat.avformat_alloc_context;
import static org.bytedeco.ffmpeg.global.avformat.avformat_close_input;
import static org.bytedeco.ffmpeg.global.avformat.avformat_find_stream_info;
import static org.bytedeco.ffmpeg.global.avformat.avformat_open_input;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EOF;
import static org.bytedeco.ffmpeg.global.avutil.av_dict_free;
import static org.bytedeco.ffmpeg.global.avutil.av_dict_set;

import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.util.Set;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avformat.AVFormatContext;
import org.bytedeco.ffmpeg.avformat.AVInputFormat;
import org.bytedeco.ffmpeg.avutil.AVDictionary;
import org.greenmetadata.GreenMetadataException;

/**
 * A media file opened by one of FFmpeg's demuxers. Playlists are refused and all protocols are
 * disabled, so the file's content cannot make FFmpeg open another file or an address.
 */
final class Container implements AutoCloseable {
  private static final Set<String> PLAYLISTS =
      Set.of("hls", "dash", "concat", "imf", "sdp", "vobsub", "webm_dash_manifest");

  final AVFormatContext context = avformat_alloc_context();

  /** Whether packets were lost since the caller last cleared this. */
  boolean afterLoss;

  /** Whether reading stopped before the end of the file, at damage that FFmpeg could not pass. */
  boolean endedEarly;

  private final ChannelInput input;

  Container(SeekableByteChannel channel, long size) throws IOException {
    input = new ChannelInput(channel, size);
    try {
      openInput();
    } catch (IOException | RuntimeException e) {
      close();
      throw e;
    }
  }

  double progress() {
    return input.progress();
  }

  /**
   * Reads the next packet of any stream, and returns false at the end. After an error it goes on
   * for as long as the position in the file advances.
   */
  boolean read(AVPacket packet) throws IOException {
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

  @Override
  public void close() {
    if (!context.isNull()) {
      avformat_close_input(context);
    }
    input.close();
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
    // A failure is ignored, because the decoder can still find the missing codec parameters.
    avformat_find_stream_info(context, (AVDictionary) null);
    input.rethrow();
  }
}
