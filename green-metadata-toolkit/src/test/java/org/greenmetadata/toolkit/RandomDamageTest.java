package org.greenmetadata.toolkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.greenmetadata.DisplayLimits;
import org.greenmetadata.Variants;
import org.greenmetadata.generate.GeneratorSettings;
import org.greenmetadata.testing.Ffmpeg;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Damages videos at seeded random places, and muxes them. Each kind of damage has one expected
 * outcome in each format. Whenever the mux succeeds, no picture that is still whole may be dimmed
 * too far.
 */
class RandomDamageTest {
  /** Even runs cut between packets, samples or fragments, and odd runs at any byte of a picture. */
  private static final int RUNS = Integer.getInteger("damage.runs", 12) / 6;

  /** Damage starts after this picture, so that a dark scene before it is left to be dimmed. */
  private static final int WHOLE_PICTURES = 45;

  private static final int TS_PACKET = 188;
  private static final String FRAGMENTED =
      "-c:v libopenh264 -movflags frag_keyframe+empty_moov+default_base_moof";

  /** Fast ramps, so that a picture with a neighbour's metadata is noticed. */
  private static final GreenMetadata TOOLKIT =
      GreenMetadata.DEFAULT
          .withOverwrite(true)
          .withSettings(
              GeneratorSettings.DEFAULT.withVariants(Variants.of(new DisplayLimits(30, 205))));

  /** How the damaged video is coded, and how the other video that may be spliced into it. */
  enum Format {
    TS_MPEG2("ts", "-c:v mpeg2video -bf 2", "-c:v mpeg2video -output_ts_offset 3"),
    TS_OTHER_PID(
        "ts", "-c:v libopenh264", "-c:v libopenh264 -mpegts_start_pid 0x1E1 -output_ts_offset 20"),
    TS_OTHER_CODEC("ts", "-c:v mpeg4 -bf 2 -muxrate 400k", "-c:v libopenh264"),
    MP4("mp4", "-c:v mpeg4 -bf 2 -movflags faststart", "-c:v mpeg4"),
    FRAGMENTED_MP4("mp4", FRAGMENTED, FRAGMENTED);

    final String extension;
    final String options;
    final String otherOptions;

    Format(String extension, String options, String otherOptions) {
      this.extension = extension;
      this.options = options;
      this.otherOptions = otherOptions;
    }
  }

  enum Damage {
    PART_REMOVED,
    PART_ZEROED,
    PART_REPEATED,
    PART_REPLACED_BY_OTHER_FILE,
    END_REPLACED_BY_OTHER_FILES_END,
    END_LOST,
    START_LOST,
    ENDS_IN_HEADER
  }

  /** What the mux must do: dim, leave everything undimmed, or refuse for exactly one reason. */
  private enum Outcome {
    DIMMED(""),
    UNDIMMED(""),
    PICTURES_MISSING("the file is cut off: pictures are missing"),
    MOOV_CUT_OFF("the file is cut off inside the box 'moov'"),
    NO_MOOV("a lone media segment"),
    NO_TABLES("it has no PAT and PMT"),
    UNRECOGNISED("not a video file");

    final String reason;

    Outcome(String reason) {
      this.reason = reason;
    }
  }

  /**
   * A video, and the byte offsets at which it may be cut.
   *
   * @param boundaries the starts of its TS packets, MP4 samples or MP4 fragments
   * @param pictureBytes offsets inside its pictures
   * @param damageFrom the offset of the first picture that may be damaged
   */
  @SuppressWarnings("ArrayRecordComponent") // Clips are never compared.
  private record Clip(
      byte[] bytes, List<Integer> boundaries, List<Integer> pictureBytes, int damageFrom) {
    List<Integer> cuts(boolean aligned) {
      return aligned ? boundaries : pictureBytes;
    }
  }

  private record Pair(Clip first, Clip other, Set<ByteBuffer> wholePictures) {}

  private static final Map<Format, Pair> CLIPS = new EnumMap<>(Format.class);

  @TempDir static Path folder;

  @BeforeAll
  static void makeClips() throws IOException {
    for (Format format : Format.values()) {
      Set<ByteBuffer> pictures = new HashSet<>();
      CLIPS.put(
          format,
          new Pair(
              clip(format, 0, format.options, pictures),
              clip(format, 2, format.otherOptions, pictures),
              pictures));
    }
  }

  static Stream<Arguments> cases() {
    return Stream.of(Format.values())
        .flatMap(format -> Stream.of(Damage.values()).map(damage -> Arguments.of(format, damage)));
  }

  /** The rules of docs/limits.md. */
  private static Outcome expected(Format format, Damage damage, boolean aligned, boolean shorter) {
    return switch (format) {
      case TS_MPEG2, TS_OTHER_PID, TS_OTHER_CODEC ->
          damage == Damage.ENDS_IN_HEADER ? Outcome.NO_TABLES : Outcome.DIMMED;
      case MP4 ->
          switch (damage) {
            case ENDS_IN_HEADER -> Outcome.MOOV_CUT_OFF;
            case START_LOST -> Outcome.UNRECOGNISED;
            // The sample table lists pictures up to the original's last byte.
            default -> shorter ? Outcome.PICTURES_MISSING : Outcome.DIMMED;
          };
      case FRAGMENTED_MP4 ->
          switch (damage) {
            case ENDS_IN_HEADER -> Outcome.MOOV_CUT_OFF;
            case START_LOST -> aligned ? Outcome.NO_MOOV : Outcome.UNRECOGNISED;
            // The other file's fragments start again at time 0, so players disagree on all times.
            case PART_REPLACED_BY_OTHER_FILE -> aligned ? Outcome.UNDIMMED : Outcome.DIMMED;
            default -> Outcome.DIMMED;
          };
    };
  }

  @ParameterizedTest(name = "{0}, {1}")
  @MethodSource("cases")
  void damageHasItsOutcome(Format format, Damage damage) throws IOException {
    Pair clips = CLIPS.get(format);
    Path in = folder.resolve("in." + format.extension);
    Path out = folder.resolve("out." + format.extension);
    for (int run = 0; run < RUNS; run++) {
      boolean aligned = run % 2 == 0;
      Random random = new Random(7919L * run + (format + " " + damage).hashCode());
      byte[] bytes = damaged(format, damage, aligned, random);
      Files.write(in, bytes);
      Outcome outcome =
          expected(format, damage, aligned, bytes.length < clips.first().bytes().length);
      if (outcome.reason.isEmpty()) {
        mux(in, out);
        checkDimming(watchWholePictures(out, format, damage), outcome, "run " + run);
        try (GreenFile file = TOOLKIT.open(out)) {
          assertThat(file.verify().violations()).as("run %d", run).isEmpty();
        }
      } else {
        assertThatExceptionOfType(FileException.class)
            .as("run %d", run)
            .isThrownBy(() -> mux(in, out))
            .satisfies(e -> assertThat(e.reason()).startsWith(outcome.reason));
      }
    }
  }

  private static void mux(Path in, Path out) throws IOException {
    try (GreenFile file = TOOLKIT.open(in)) {
      file.mux(out);
    }
  }

  /** Returns the pictures that FFmpeg's programs decode exactly as in the undamaged videos. */
  private static List<Audience.Seen> watchWholePictures(Path muxed, Format format, Damage damage)
      throws IOException {
    Pair clips = CLIPS.get(format);
    List<Audience.Seen> seen = new ArrayList<>(Audience.watch(muxed));
    if (format == Format.TS_OTHER_CODEC
        && (damage == Damage.PART_REPLACED_BY_OTHER_FILE
            || damage == Damage.END_REPLACED_BY_OTHER_FILES_END)) {
      // FFmpeg decodes one codec on a PID and may pick the second, so the start is played alone
      // too.
      byte[] start = Arrays.copyOf(Files.readAllBytes(muxed), clips.first().damageFrom());
      seen.addAll(Audience.watch(Files.write(folder.resolve("start.ts"), start)));
    }
    seen.removeIf(picture -> !clips.wholePictures().contains(picture.pixels()));
    return seen;
  }

  private static void checkDimming(List<Audience.Seen> whole, Outcome outcome, String run) {
    // The damage may spoil the last pictures before it, which are predicted from later ones.
    assertThat(whole)
        .as(run)
        .hasSizeGreaterThanOrEqualTo(WHOLE_PICTURES - 5)
        .allMatch(seen -> seen.psnr() >= 40);
    if (outcome == Outcome.DIMMED) {
      assertThat(whole)
          .as(run)
          .filteredOn(seen -> seen.clipLevel() < 200)
          .hasSizeGreaterThanOrEqualTo(5);
    } else {
      assertThat(whole).as(run).allMatch(seen -> Math.round(seen.clipLevel()) == 255);
    }
  }

  private static byte[] damaged(Format format, Damage damage, boolean aligned, Random random) {
    Clip first = CLIPS.get(format).first();
    Clip other = CLIPS.get(format).other();
    byte[] bytes = first.bytes();
    List<Integer> cuts = first.cuts(aligned);
    int earliest = (int) cuts.stream().filter(cut -> cut < first.damageFrom()).count();
    int start = random.nextInt(earliest, cuts.size() - 1);
    int longest = Math.max(1, cuts.size() / (random.nextBoolean() ? 4 : 60));
    int from = cuts.get(start);
    int to = cuts.get(Math.min(cuts.size() - 1, start + 1 + random.nextInt(longest)));
    byte[] before = Arrays.copyOf(bytes, from);
    byte[] part = Arrays.copyOfRange(bytes, from, to);
    byte[] after = tail(bytes, to);
    return switch (damage) {
      case PART_REMOVED -> join(before, after);
      case PART_ZEROED -> join(before, new byte[part.length], after);
      case PART_REPEATED -> join(before, part, part, after);
      case PART_REPLACED_BY_OTHER_FILE -> join(before, other.bytes(), after);
      case END_REPLACED_BY_OTHER_FILES_END -> {
        List<Integer> late =
            other.cuts(aligned).stream().filter(cut -> cut >= other.damageFrom()).toList();
        yield join(before, tail(other.bytes(), late.get(random.nextInt(late.size()))));
      }
      case END_LOST -> before;
      case START_LOST -> tail(bytes, cuts.get(start / 3));
      // FFmpeg starts a TS with the SDT, the PAT and the PMT, and an MP4 with a short ftyp.
      case ENDS_IN_HEADER ->
          Arrays.copyOf(
              bytes,
              format.extension.equals("ts")
                  ? 2 * TS_PACKET + random.nextInt(TS_PACKET)
                  : random.nextInt(64, 512));
    };
  }

  private static byte[] tail(byte[] bytes, int from) {
    return Arrays.copyOfRange(bytes, from, bytes.length);
  }

  private static byte[] join(byte[]... parts) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Stream.of(parts).forEach(out::writeBytes);
    return out.toByteArray();
  }

  /** Codes six seconds that jump between dark and bright, and adds their pictures to a set. */
  private static Clip clip(Format format, int phase, String options, Set<ByteBuffer> pictures)
      throws IOException {
    Path file = folder.resolve("clip." + format.extension);
    Ffmpeg.run(
        "-f lavfi -i testsrc2=s=64x48:d=6,hue=s=0.3:b='if(gt(sin(3*t+"
            + phase
            + "),0.6),3,-6)' -g 15 "
            + options
            + " %",
        file);
    pictures.addAll(Audience.pictures(file, 0));
    byte[] bytes = Files.readAllBytes(file);
    List<Integer> starts = new ArrayList<>();
    List<Integer> pictureBytes = new ArrayList<>();
    for (String line :
        Ffmpeg.probe("-show_entries packet=size,pos -of csv=p=0 %", file).split("\\s+", -1)) {
      String[] sizeAndPosition = line.split(",", -1);
      if (sizeAndPosition.length >= 2) {
        int start = Integer.parseInt(sizeAndPosition[1]);
        starts.add(start);
        IntStream.range(start + 1, start + Integer.parseInt(sizeAndPosition[0]))
            .forEach(pictureBytes::add);
      }
    }
    List<Integer> boundaries =
        switch (format) {
          case MP4 -> starts;
          case FRAGMENTED_MP4 -> fragmentStarts(bytes);
          default ->
              IntStream.range(0, bytes.length / TS_PACKET).mapToObj(i -> i * TS_PACKET).toList();
        };
    return new Clip(bytes, boundaries, pictureBytes, starts.get(WHOLE_PICTURES));
  }

  private static List<Integer> fragmentStarts(byte[] mp4) {
    List<Integer> starts = new ArrayList<>();
    for (int at = 0; at < mp4.length; at += ByteBuffer.wrap(mp4).getInt(at)) {
      if (new String(mp4, at + 4, 4, StandardCharsets.US_ASCII).equals("moof")) {
        starts.add(at);
      }
    }
    return starts;
  }
}
