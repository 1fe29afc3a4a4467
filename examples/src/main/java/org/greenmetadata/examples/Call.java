package org.greenmetadata.examples;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.bytedeco.ffmpeg.global.avutil;
import org.bytedeco.javacv.FFmpegFrameRecorder;
import org.bytedeco.javacv.Frame;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.ffmpeg.DecodeOptions;
import org.greenmetadata.ffmpeg.VideoReader;
import org.greenmetadata.picture.Picture;
import org.greenmetadata.player.Adjustment;
import org.greenmetadata.realtime.CallController;
import org.greenmetadata.realtime.PeakLumaTag;

/**
 * Dims the screen in a video call with two senders. A call has no time for a look-ahead, so each
 * sender writes every picture's peak luma into the picture itself, as a tag that survives H.264.
 * The receiver reads both tags and lowers the backlight as far as the brighter picture allows.
 */
public final class Call {
  static final int FRAMES = 6 * Scenery.RATE;

  private Call() {}

  public static void main(String[] args) throws IOException {
    Path folder = Files.createTempDirectory("call");
    Path[] streams = {folder.resolve("night.ts"), folder.resolve("dusk.ts")};
    try {
      send(streams[0], 0);
      // The painted video reaches dusk after nine seconds.
      send(streams[1], 9 * Scenery.RATE);
      int[] first = receive(streams[0]);
      int[] second = receive(streams[1]);
      CallController controller = new CallController(DisplayProfile.DEFAULT);
      for (int frame = 0; frame < FRAMES; frame++) {
        Adjustment adjustment = controller.next(first[frame], second[frame]);
        if (frame % 10 == 0) {
          System.out.printf(
              Locale.ROOT,
              "frame %3d  peaks %3d %3d  backlight %.2f  gain %.2f%n",
              frame,
              first[frame],
              second[frame],
              adjustment.backlight(),
              adjustment.gain());
        }
      }
    } finally {
      for (Path path : List.of(streams[0], streams[1], folder)) {
        Files.deleteIfExists(path);
      }
    }
  }

  /** Encodes grey frames with their tags, and returns each frame's true peak luma, 0 to 255. */
  static int[] send(Path stream, int firstFrame) throws IOException {
    int size = Scenery.WIDTH * Scenery.HEIGHT;
    byte[] yuv = new byte[size * 3 / 2];
    Arrays.fill(yuv, (byte) 128);
    int[] peaks = new int[FRAMES];
    int[] row = new int[Scenery.WIDTH];
    Scenery camera = new Scenery();
    try (FFmpegFrameRecorder recorder =
        Recorders.start(
            new FFmpegFrameRecorder(stream.toFile(), Scenery.WIDTH, Scenery.HEIGHT, 0), "mpegts")) {
      for (int frame = 0; frame < FRAMES; frame++) {
        Picture picture = Scenery.asPicture(camera.paint(firstFrame + frame));
        for (int y = 0; y < Scenery.HEIGHT; y++) {
          picture.readLuma(y, row);
          for (int x = 0; x < row.length; x++) {
            // Video luma runs from 16 to 235.
            yuv[y * row.length + x] = (byte) Math.round(16 + row[x] * 219 / 255.0);
            peaks[frame] = Math.max(peaks[frame], row[x]);
          }
        }
        PeakLumaTag.write(ByteBuffer.wrap(yuv), Scenery.WIDTH, Scenery.WIDTH, Scenery.HEIGHT);
        recorder.recordImage(
            Scenery.WIDTH,
            Scenery.HEIGHT,
            Frame.DEPTH_UBYTE,
            1,
            Scenery.WIDTH,
            avutil.AV_PIX_FMT_YUV420P,
            ByteBuffer.wrap(yuv));
      }
    }
    return peaks;
  }

  /** Decodes a stream, and returns the peak luma that each frame's tag states. */
  static int[] receive(Path stream) throws IOException {
    IntStream.Builder peaks = IntStream.builder();
    try (VideoReader reader = VideoReader.open(stream, DecodeOptions.DEFAULT)) {
      reader.<Integer>measure(
          () -> (index, picture) -> PeakLumaTag.read(picture), (time, peak) -> peaks.add(peak));
    }
    return peaks.build().toArray();
  }
}
