package org.greenmetadata.examples;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.bytedeco.ffmpeg.global.avutil;
import org.bytedeco.javacv.FFmpegFrameRecorder;
import org.bytedeco.javacv.Frame;

/** Sets up JavaCV's H.264 encoder for the examples' painted video, and feeds it RGB frames. */
final class Recorders {
  private Recorders() {}

  /** Starts a recorder for a container that FFmpeg names, such as "mp4" or "mpegts". */
  static FFmpegFrameRecorder start(FFmpegFrameRecorder recorder, String format) throws IOException {
    avutil.av_log_set_level(avutil.AV_LOG_ERROR);
    recorder.setFormat(format);
    recorder.setVideoCodecName("libopenh264");
    recorder.setFrameRate(Scenery.RATE);
    recorder.setGopSize(Scenery.RATE);
    recorder.setVideoBitrate(200_000);
    recorder.start();
    return recorder;
  }

  static void record(FFmpegFrameRecorder recorder, ByteBuffer rgb) throws IOException {
    recorder.recordImage(
        Scenery.WIDTH,
        Scenery.HEIGHT,
        Frame.DEPTH_UBYTE,
        3,
        3 * Scenery.WIDTH,
        avutil.AV_PIX_FMT_RGB24,
        rgb);
  }
}
