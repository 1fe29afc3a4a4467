package org.greenmetadata.examples;

import java.io.IOException;
import java.nio.file.Path;
import org.bytedeco.javacv.FFmpegFrameRecorder;

/** Makes samples/sample.mp4: twelve seconds of dark and bright scenes, without metadata. */
public final class SampleClip {
  private SampleClip() {}

  public static void main(String[] args) throws IOException {
    Path output = Arguments.parse(args, "SampleClip OUT.mp4").output();
    Scenery scenery = new Scenery();
    try (FFmpegFrameRecorder recorder =
        new FFmpegFrameRecorder(output.toFile(), Scenery.WIDTH, Scenery.HEIGHT, 0)) {
      recorder.setOption("movflags", "+faststart");
      Recorders.start(recorder, "mp4");
      for (int frame = 0; frame < Scenery.FRAMES; frame++) {
        Recorders.record(recorder, scenery.paint(frame));
      }
    }
  }
}
