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

/** A call of two: each sender tags its pictures, and the receiver dims to the brighter tag. */
public final class Call {
  static final int FRAMES = 6 * Scenery.RATE;

  private Call() {}

  public static void main(String[] args) throws IOException {
    Path folder = Files.createTempDirectory("call");
    Path[] streams = {folder.resolve("night.ts"), folder.resolve("dusk.ts")};
    try {
      send(streams[0], 0);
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

  /** Encodes a grey camera picture with its tag, and returns each frame's true peak luma. */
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

  /** Decodes a stream and reads only the tags. */
  static int[] receive(Path stream) throws IOException {
    IntStream.Builder peaks = IntStream.builder();
    try (VideoReader reader = VideoReader.open(stream, DecodeOptions.DEFAULT)) {
      reader.<Integer>measure(
          () -> (index, picture) -> PeakLumaTag.read(picture), (time, peak) -> peaks.add(peak));
    }
    return peaks.build().toArray();
  }
}
