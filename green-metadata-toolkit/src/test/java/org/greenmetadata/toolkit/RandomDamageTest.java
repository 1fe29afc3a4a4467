package org.greenmetadata.toolkit;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.greenmetadata.DisplayLimits;
import org.greenmetadata.Variants;
import org.greenmetadata.generate.GeneratorSettings;
import org.greenmetadata.generate.Violation;
import org.greenmetadata.testing.Ffmpeg;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Whatever is done to a file, mux refuses it or no whole picture is dimmed too far. */
class RandomDamageTest {
  private static final int RUNS = Integer.getInteger("damage.runs", 12);

  /** Fast ramps, so that a picture with a neighbour's metadata is noticed. */
  private static final GreenMetadata TOOLKIT =
      GreenMetadata.DEFAULT
          .withOverwrite(true)
          .withSettings(
              GeneratorSettings.DEFAULT.withVariants(Variants.of(new DisplayLimits(30, 205))));

  @TempDir Path folder;

  /** Six seconds that jump between dark and bright. */
  private Path clip(String name, double phase, String options) {
    Ffmpeg.run(
        "-f lavfi -i testsrc2=s=64x48:d=6,hue=s=0.3:b='if(gt(sin(3*t+"
            + phase
            + "),0.6),3,-6)' -g 15 "
            + options
            + " %",
        folder.resolve(name));
    return folder.resolve(name);
  }

  private static byte[] damaged(byte[] first, byte[] second, int unit, Random random) {
    int from = unit * random.nextInt(first.length / unit);
    int to =
        Math.min(
            first.length,
            from
                + unit
                    * (1 + random.nextInt(first.length / unit / (random.nextBoolean() ? 4 : 60))));
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(first, 0, from);
    switch (random.nextInt(7)) {
      case 0 -> out.write(first, to, first.length - to);
      case 1 -> {
        out.writeBytes(new byte[to - from]);
        out.write(first, to, first.length - to);
      }
      case 2 -> {
        int start = unit * random.nextInt(second.length / unit);
        out.write(second, start, second.length - start);
      }
      case 3 -> {
        out.writeBytes(second);
        out.write(first, to, first.length - to);
      }
      case 4 -> {
        out.write(first, from, to - from);
        out.write(first, from, first.length - from);
      }
      case 5 -> {
        return Arrays.copyOfRange(first, from / 2, first.length);
      }
      default -> {}
    }
    return out.toByteArray();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "ts|-c:v mpeg2video -bf 2|-c:v mpeg2video -output_ts_offset 3",
        "ts|-c:v libopenh264|-c:v libopenh264 -mpegts_start_pid 0x1E1 -output_ts_offset 20",
        "ts|-c:v mpeg4 -bf 2 -muxrate 400k|-c:v libopenh264",
        "mp4|-c:v mpeg4 -bf 2 -movflags faststart|-c:v mpeg4",
        "mp4|-c:v libopenh264 -movflags frag_keyframe+empty_moov+default_base_moof|-c:v libopenh264 -movflags frag_keyframe+empty_moov+default_base_moof"
      })
  void everyWholePictureGetsItsPsnr(String extension, String firstOptions, String secondOptions)
      throws IOException {
    Path first = clip("first." + extension, 0, firstOptions);
    Path second = clip("second." + extension, 2, secondOptions);
    Set<ByteBuffer> whole = new HashSet<>(Audience.pictures(first, 0));
    whole.addAll(Audience.pictures(second, 0));
    long dimmed = 0;
    List<String> faults = new ArrayList<>();
    for (int seed = 0; seed < RUNS; seed++) {
      Random random = new Random(seed * 7919L + firstOptions.length());
      int unit = extension.equals("ts") && random.nextInt(3) > 0 ? 188 : 1;
      Path in =
          Files.write(
              folder.resolve("in." + extension),
              damaged(Files.readAllBytes(first), Files.readAllBytes(second), unit, random));
      Path out = folder.resolve("out." + extension);
      try (GreenFile file = TOOLKIT.open(in)) {
        file.mux(out);
      } catch (FileException e) {
        assertThat(e.reason())
            .as("seed %d", seed)
            .containsPattern(
                "cut off|moov|no video|no picture|not a video|damaged|impossible size|lacks|PAT and PMT|lone media|too short|only MP4 and|claims");
        continue;
      }
      // FFmpeg refuses a recording that ends inside a trun, with or without metadata.
      boolean plays = Ffmpeg.opens(out) || Ffmpeg.opens(in);
      for (Audience.Seen picture : plays ? Audience.watch(out) : List.<Audience.Seen>of()) {
        if (whole.contains(picture.pixels())) {
          if (picture.psnr() < 40) {
            faults.add("seed " + seed + " at " + picture.micros() + " us");
          }
          dimmed += picture.clipLevel() < 200 ? 1 : 0;
        }
      }
      try (GreenFile file = TOOLKIT.open(out)) {
        for (Violation violation : file.verify().violations()) {
          faults.add("seed " + seed + ": " + violation);
        }
      }
    }
    assertThat(faults).isEmpty();
    assertThat(dimmed).as("pictures that are dimmed").isGreaterThan(2L * RUNS);
  }
}
