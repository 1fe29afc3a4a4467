package org.greenmetadata.examples;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import org.greenmetadata.Timeline;
import org.greenmetadata.client.Lookup;
import org.greenmetadata.client.MetadataClient;
import org.greenmetadata.generate.GeneratorSettings;
import org.greenmetadata.generate.MetadataGenerator;
import org.greenmetadata.isobmff.Mp4File;
import org.greenmetadata.picture.Picture;
import org.greenmetadata.picture.Plane;
import org.greenmetadata.picture.YuvFormat;
import org.greenmetadata.player.Decision;
import org.greenmetadata.player.DimmingController;
import org.greenmetadata.player.Policy;
import org.greenmetadata.player.Screen;
import org.greenmetadata.toolkit.GreenFile;
import org.greenmetadata.toolkit.GreenMetadata;

/** The README's code, so that the build compiles it. A test checks that the two agree. */
final class ReadmeSnippets {
  record Frame(long pts, Picture picture) {}

  interface Display {
    void setBrightness(int setting);

    void setPixels(double gain, double offset);
  }

  private ReadmeSnippets() {}

  static void anyFile() throws IOException {
    try (GreenFile video = GreenMetadata.DEFAULT.open(Path.of("in.mp4"))) {
      video.mux(Path.of("out.mp4"));
    }
  }

  static Picture wrap(
      int width,
      int height,
      ByteBuffer yBuffer,
      int lumaStride,
      ByteBuffer uBuffer,
      ByteBuffer vBuffer,
      int chromaStride) {
    YuvFormat format = YuvFormat.yuv420(YuvFormat.Matrix.forUntagged(width, height));
    Plane u = Plane.of(uBuffer, chromaStride);
    Plane v = Plane.of(vBuffer, chromaStride);
    Picture picture = Picture.planar(format, width, height, Plane.of(yBuffer, lumaStride), u, v);
    return picture;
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

  static void player(String pathOrAddress, long ptsMicros, long nowMicros, Display display) {
    Lookup lookup = MetadataClient.builder().build().find(pathOrAddress); // blocks
    DimmingController dimming = new DimmingController(Screen.builder(255).build(), Policy.DEFAULT);
    dimming.setTimeline(lookup.timeline().orElse(null));
    dimming.setUserSetting(200); // the user's brightness, of 255
    dimming.setBattery(55, true);

    dimming.frame(ptsMicros, nowMicros); // from here on, for each frame
    Decision decision = dimming.decide(nowMicros);
    decision.newSetting().ifPresent(display::setBrightness);
    display.setPixels(decision.adjustment().gain(), decision.adjustment().offset());
  }
}
