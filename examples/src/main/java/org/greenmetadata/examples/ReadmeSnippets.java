package org.greenmetadata.examples;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.greenmetadata.Timeline;
import org.greenmetadata.generate.GeneratorSettings;
import org.greenmetadata.generate.MetadataGenerator;
import org.greenmetadata.isobmff.Mp4File;
import org.greenmetadata.picture.Picture;
import org.greenmetadata.player.Adjustment;
import org.greenmetadata.player.PowerOptimizer;
import org.greenmetadata.toolkit.GreenFile;
import org.greenmetadata.toolkit.GreenMetadata;

/** The README's code, so that the build compiles it. A test checks that the two agree. */
final class ReadmeSnippets {
  record Frame(long pts, Picture picture) {}

  interface Screen {
    void show(double backlight, double gain, double offset);
  }

  private ReadmeSnippets() {}

  static void anyFile() throws IOException {
    try (GreenFile video = GreenMetadata.DEFAULT.open(Path.of("in.mp4"))) {
      video.mux(Path.of("out.mp4"));
    }
  }

  static Timeline encoder(List<Frame> decodedFrames, long endPts) {
    GeneratorSettings settings = GeneratorSettings.DEFAULT;
    Timeline.Builder samples = Timeline.builder(settings.format(90_000));
    MetadataGenerator generator = new MetadataGenerator(settings, 90_000, samples::add);
    decodedFrames.forEach(frame -> generator.add(frame.pts(), frame.picture()));
    generator.finish();
    Timeline timeline = samples.build(endPts);
    return timeline;
  }

  static void muxer(Path input, Timeline timeline, Path output) throws IOException {
    try (Mp4File file = Mp4File.open(input)) {
      file.mux(timeline, output);
    }
  }

  static void player(Path video, long presentationMicros, Screen screen) throws IOException {
    try (Mp4File file = Mp4File.open(video)) {
      PowerOptimizer optimizer = PowerOptimizer.builder().build(file.read().orElseThrow());
      optimizer.setBattery(55);
      Adjustment adjustment = optimizer.update(presentationMicros); // for each frame
      screen.show(adjustment.backlight(), adjustment.gain(), adjustment.offset());
    }
  }
}
