package org.greenmetadata.examples;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.ObjIntConsumer;
import org.bytedeco.javacv.FFmpegFrameRecorder;
import org.greenmetadata.Timeline;
import org.greenmetadata.ffmpeg.DecodeOptions;
import org.greenmetadata.ffmpeg.VideoFrame;
import org.greenmetadata.ffmpeg.VideoReader;
import org.greenmetadata.generate.GeneratorSettings;
import org.greenmetadata.generate.MetadataGenerator;
import org.greenmetadata.isobmff.Mp4File;
import org.greenmetadata.picture.Picture;

/**
 * Encodes a video as H.264 and writes it as an MP4 with a Green Metadata track.
 *
 * <p>The metadata promises a quality for the pictures that a player shows, and lossy coding changes
 * pixels. So the generator must see the pictures as they are after coding. An encoder that hands
 * out its reconstructed frames can pass those. JavaCV's does not, so this example decodes what it
 * has encoded.
 *
 * <p>With {@code --source-frames} the generator sees the frames before coding. That saves the
 * decoding, but some frames then miss their PSNR target, and {@code greenmeta verify} fails.
 */
public final class Encoder {
  private static final GeneratorSettings SETTINGS = GeneratorSettings.DEFAULT;

  private Encoder() {}

  public static void main(String[] args) throws IOException {
    Arguments arguments =
        Arguments.parse(args, "Encoder OUT.mp4 [--source-frames]", "--source-frames");
    Path plain = Files.createTempFile("encoder", ".mp4");
    try {
      Timeline timeline =
          arguments.has("--source-frames")
              ? encodeAndMeasureSourceFrames(plain)
              : encodeAndMeasureDecodedFrames(plain);
      try (Mp4File file = Mp4File.open(plain)) {
        file.mux(timeline, arguments.output());
      }
      System.out.println("wrote " + args[0] + " with " + timeline.samples().size() + " samples");
    } finally {
      Files.delete(plain);
    }
  }

  private static Timeline encodeAndMeasureDecodedFrames(Path video) throws IOException {
    encode(video, (picture, frame) -> {});
    try (VideoReader decoder = VideoReader.open(video, DecodeOptions.DEFAULT)) {
      Timeline.Builder samples = Timeline.builder(SETTINGS.format(decoder.timescale()));
      MetadataGenerator generator =
          new MetadataGenerator(SETTINGS, decoder.timescale(), samples::add);
      long endTime = 0;
      for (VideoFrame next = decoder.next(); next != null; next = decoder.next()) {
        try (VideoFrame frame = next) {
          generator.add(frame.time(), frame.picture());
          endTime = frame.time() + frame.duration();
        }
      }
      generator.finish();
      return samples.build(endTime);
    }
  }

  private static Timeline encodeAndMeasureSourceFrames(Path video) throws IOException {
    // With the frame rate as the timescale, a frame's number is its presentation time.
    Timeline.Builder samples = Timeline.builder(SETTINGS.format(Scenery.RATE));
    MetadataGenerator generator = new MetadataGenerator(SETTINGS, Scenery.RATE, samples::add);
    encode(video, (picture, frame) -> generator.add(frame, picture));
    generator.finish();
    return samples.build(Scenery.FRAMES);
  }

  /**
   * Writes the video without metadata, and shows each source frame and its number to a listener.
   */
  private static void encode(Path video, ObjIntConsumer<Picture> sourceFrames) throws IOException {
    Scenery scenery = new Scenery();
    try (FFmpegFrameRecorder recorder =
        new FFmpegFrameRecorder(video.toFile(), Scenery.WIDTH, Scenery.HEIGHT, 0)) {
      Recorders.start(recorder, "mp4");
      for (int frame = 0; frame < Scenery.FRAMES; frame++) {
        ByteBuffer pixels = scenery.paint(frame);
        Recorders.record(recorder, pixels);
        sourceFrames.accept(Scenery.asPicture(pixels), frame);
      }
    }
  }
}
