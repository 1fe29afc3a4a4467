package org.greenmetadata.examples;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import org.bytedeco.javacv.FFmpegFrameRecorder;
import org.greenmetadata.Timeline;
import org.greenmetadata.generate.GeneratorSettings;
import org.greenmetadata.generate.MetadataGenerator;
import org.greenmetadata.isobmff.Mp4File;

/**
 * An encoder: JavaCV encodes frames while the generator watches the same frames.
 *
 * <p>Coding changes pixels slightly, so a decoded frame can end just under a target. An encoder
 * that has its reconstructed frames at hand should give the generator those.
 */
public final class Encoder {
  private Encoder() {}

  public static void main(String[] args) throws IOException {
    Path output = Recorders.outputOf(args, "Encoder OUT.mp4");
    Path plain = Files.createTempFile("encoder", ".mp4");
    GeneratorSettings settings = GeneratorSettings.DEFAULT;
    Timeline.Builder samples = Timeline.builder(settings.format(Scenery.RATE));
    MetadataGenerator generator = new MetadataGenerator(settings, Scenery.RATE, samples::add);
    Scenery scenery = new Scenery();
    try {
      try (FFmpegFrameRecorder recorder =
          new FFmpegFrameRecorder(plain.toFile(), Scenery.WIDTH, Scenery.HEIGHT, 0)) {
        Recorders.start(recorder, "mp4");
        for (int frame = 0; frame < Scenery.FRAMES; frame++) {
          ByteBuffer pixels = scenery.paint(frame);
          Recorders.record(recorder, pixels);
          generator.add(frame, Scenery.asPicture(pixels));
        }
      }
      generator.finish();
      Timeline timeline = samples.build(Scenery.FRAMES);
      try (Mp4File file = Mp4File.open(plain)) {
        file.mux(timeline, output);
      }
      System.out.println("wrote " + output + " with " + timeline.samples().size() + " samples");
    } finally {
      Files.delete(plain);
    }
  }
}
