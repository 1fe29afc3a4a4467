package org.greenmetadata.examples;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.time.Duration;
import java.util.Locale;
import java.util.Objects;
import org.greenmetadata.MetadataFormat;
import org.greenmetadata.Sample;
import org.greenmetadata.ffmpeg.DecodeOptions;
import org.greenmetadata.ffmpeg.VideoFrame;
import org.greenmetadata.ffmpeg.VideoReader;
import org.greenmetadata.generate.GeneratorSettings;
import org.greenmetadata.generate.MetadataGenerator;
import org.greenmetadata.player.Adjustment;
import org.greenmetadata.player.PowerOptimizer;
import org.greenmetadata.ts.TsCodec;
import org.greenmetadata.ts.TsInserter;
import org.greenmetadata.ts.TsOptions;
import org.greenmetadata.ts.TsReader;
import org.jspecify.annotations.Nullable;

/**
 * Sends a live MPEG-2 transport stream with Green Metadata into a file, and then plays a receiver
 * that tunes in late.
 *
 * <p>The sender decodes its own stream as it goes, so that the generator measures the pictures that
 * a receiver will show. With {@code --source-frames} it measures the frames before coding, which
 * saves the decoder, but some frames then miss their PSNR target.
 *
 * <p>The backlight may only rise in small steps, so the generator must see a bright scene coming,
 * and the stream is delayed by that look-ahead. With {@code --short-look-ahead} the delay is
 * shorter, and the first frames after a cut to a brighter scene miss their target.
 */
public final class Live {
  /** Enough for the longest rise of the backlight in this video; other videos may need more. */
  private static final Duration LOOK_AHEAD = Duration.ofSeconds(3);

  private static final Duration SHORT_LOOK_AHEAD = Duration.ofMillis(500);

  /**
   * Covers the time from a picture's packets to its measurement. The decoder holds back ten frames
   * of this stream.
   */
  private static final Duration MEASURING_DELAY = Duration.ofMillis(500);

  private Live() {}

  public static void main(String[] args) throws IOException {
    Arguments arguments =
        Arguments.parse(
            args,
            "Live OUT.ts [--source-frames] [--short-look-ahead]",
            "--source-frames",
            "--short-look-ahead");
    try (OutputStream broadcast = Files.newOutputStream(arguments.output())) {
      long missed =
          send(
              broadcast,
              arguments.has("--short-look-ahead") ? SHORT_LOOK_AHEAD : LOOK_AHEAD,
              arguments.has("--source-frames"));
      System.out.println("sent; the look-ahead was too short for " + missed + " frames");
    }
    byte[] stream = Files.readAllBytes(arguments.output());
    try (TsReader reader = new TsReader(new Receiver())) {
      // The receiver joins a third of the way in, and in the middle of a packet.
      int joinAt = stream.length / 3 + 1;
      reader.write(stream, joinAt, stream.length - joinAt);
    }
  }

  /** Returns how many frames missed their target because the look-ahead was too short. */
  private static long send(OutputStream broadcast, Duration lookAhead, boolean measureSourceFrames)
      throws IOException {
    GeneratorSettings settings = GeneratorSettings.DEFAULT.withLookAhead(lookAhead);
    // The inserter holds each picture back until its sample has come. With too short a delay, late
    // samples would miss their pictures, and the backlight would jump.
    TsOptions options = TsOptions.DEFAULT.withSampleDelay(lookAhead.plus(MEASURING_DELAY));
    try (TsInserter inserter =
            new TsInserter(broadcast, settings.format(TsCodec.TIMESCALE), options);
        LiveEncoder encoder = new LiveEncoder(inserter)) {
      MetadataGenerator generator =
          new MetadataGenerator(settings, TsCodec.TIMESCALE, inserter::add);
      if (measureSourceFrames) {
        while (encoder.hasNextFrame()) {
          LiveEncoder.SourceFrame frame = encoder.encodeNextFrame();
          generator.add(frame.time(), frame.picture());
        }
      } else {
        addDecodedFrames(encoder, generator);
      }
      generator.finish();
      return generator.missedFrames();
    }
  }

  private static void addDecodedFrames(LiveEncoder encoder, MetadataGenerator generator)
      throws IOException {
    // Each further decoding thread would delay the pictures by one more frame.
    try (VideoReader decoder =
        VideoReader.openTransportStream(encoder, DecodeOptions.DEFAULT.withThreads(1))) {
      for (VideoFrame next = decoder.next(); next != null; next = decoder.next()) {
        try (VideoFrame frame = next) {
          generator.add(frame.time(), frame.picture());
        }
      }
    }
  }

  /** Reads the metadata from the passing stream, and prints the display's setting each second. */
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

    /**
     * Without B-frames, pictures arrive in the order in which they are shown. A real player updates
     * the optimizer when it shows a decoded picture.
     */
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
