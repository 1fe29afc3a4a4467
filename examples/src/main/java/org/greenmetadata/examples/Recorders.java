package org.greenmetadata.examples;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import org.bytedeco.ffmpeg.global.avutil;
import org.bytedeco.javacv.FFmpegFrameRecorder;
import org.bytedeco.javacv.Frame;

/** JavaCV's H.264 encoder, set up for the {@link Scenery}. */
final class Recorders {
  private Recorders() {}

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

  /** Returns the one argument, or ends the program with its usage. */
  static Path outputOf(String[] args, String usage) {
    if (args.length != 1) {
      System.err.println("usage: examples/run " + usage);
      System.exit(2);
    }
    return Path.of(args[0]).toAbsolutePath();
  }
}
