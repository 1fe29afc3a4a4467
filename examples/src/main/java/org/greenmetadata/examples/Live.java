package org.greenmetadata.examples;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.Objects;
import org.bytedeco.javacv.FFmpegFrameRecorder;
import org.greenmetadata.MetadataFormat;
import org.greenmetadata.Sample;
import org.greenmetadata.generate.GeneratorSettings;
import org.greenmetadata.generate.MetadataGenerator;
import org.greenmetadata.player.Adjustment;
import org.greenmetadata.player.PowerOptimizer;
import org.greenmetadata.ts.TsCodec;
import org.greenmetadata.ts.TsInserter;
import org.greenmetadata.ts.TsOptions;
import org.greenmetadata.ts.TsReader;
import org.jspecify.annotations.Nullable;

/** A live channel with half a second of look-ahead, and a receiver that tunes in late. */
public final class Live {
  private static final Duration LOOK_AHEAD = Duration.ofMillis(500);

  private Live() {}

  public static void main(String[] args) throws IOException {
    Path output = Recorders.outputOf(args, "Live OUT.ts");
    try (OutputStream air = Files.newOutputStream(output)) {
      send(air);
    }
    byte[] stream = Files.readAllBytes(output);
    try (TsReader reader = new TsReader(new Receiver())) {
      // A third of the way in, and in the middle of a packet.
      reader.write(stream, stream.length / 3 + 1, stream.length - stream.length / 3 - 1);
    }
  }

  private static void send(OutputStream air) throws IOException {
    GeneratorSettings settings = GeneratorSettings.DEFAULT.withLookAhead(LOOK_AHEAD);
    Scenery scenery = new Scenery();
    // The encoder stamps frame n with n / 25 s, so the generator can count in frames.
    try (TsInserter inserter =
            new TsInserter(
                air, settings.format(Scenery.RATE), TsOptions.DEFAULT.withSampleDelay(LOOK_AHEAD));
        FFmpegFrameRecorder recorder =
            new FFmpegFrameRecorder(inserter, Scenery.WIDTH, Scenery.HEIGHT, 0)) {
      MetadataGenerator generator = new MetadataGenerator(settings, Scenery.RATE, inserter::add);
      recorder.setCloseOutputStream(false);
      recorder.setOption("mpegts_copyts", "1");
      Recorders.start(recorder, "mpegts");
      for (int frame = 0; frame < Scenery.FRAMES; frame++) {
        ByteBuffer pixels = scenery.paint(frame);
        generator.add(frame, Scenery.asPicture(pixels));
        Recorders.record(recorder, pixels);
      }
      generator.finish();
    }
  }

  private static final class Receiver implements TsReader.Listener {
    private @Nullable PowerOptimizer optimizer;
    private long pictures;

    @Override
    public void onFormat(MetadataFormat format) {
      System.out.println("tuned in after " + pictures + " pictures");
      optimizer = PowerOptimizer.builder().buildLive(format);
      optimizer.setBattery(55);
      optimizer.startFromFullBacklight();
    }

    @Override
    public void onSample(Sample sample) {
      Objects.requireNonNull(optimizer).offer(sample);
    }

    /** This stream has no B-frames. A real player updates when it shows a decoded picture. */
    @Override
    public void onPicture(long time) {
      long micros = time * 1_000_000 / TsCodec.TIMESCALE;
      Adjustment adjustment = optimizer == null ? Adjustment.NONE : optimizer.update(micros);
      if (pictures++ % Scenery.RATE == 0) {
        System.out.printf(
            Locale.ROOT,
            "%5.2f s  backlight %.2f  gain %.2f%n",
            micros / 1e6,
            adjustment.backlight(),
            adjustment.gain());
      }
    }
  }
}
