package org.greenmetadata.toolkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.greenmetadata.toolkit.TwoRenditions.SEGMENTS;
import static org.greenmetadata.toolkit.TwoRenditions.SEGMENT_MICROS;
import static org.greenmetadata.toolkit.TwoRenditions.TOOLKIT;
import static org.greenmetadata.toolkit.TwoRenditions.edit;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.greenmetadata.Timeline;
import org.greenmetadata.isobmff.dash.DashReader;
import org.greenmetadata.toolkit.TwoRenditions.Form;
import org.greenmetadata.toolkit.result.Presentation;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Each kind of damage to a playlist, a manifest or a segment has one outcome, wherever it strikes:
 * a refusal that names its cause, or metadata that gives every whole picture its PSNR.
 */
class PresentationDamageTest {
  private static final int RUNS = Integer.getInteger("damage.runs", 12) / 6;

  @TempDir static Path shared;
  private static TwoRenditions renditions;
  @TempDir Path folder;

  enum Damage {
    LATE_START(null, Form.HLS_TS, Form.HLS_MP4),
    EARLY_END(null, Form.HLS_TS, Form.HLS_MP4),
    GAPS_APART(null, Form.HLS_TS, Form.HLS_MP4),
    ROUNDED_DURATIONS(null, Form.HLS_TS, Form.HLS_MP4),
    SEGMENT_CUT_OUT(null, Form.values()),
    ZEROED_PICTURES(null, Form.values()),
    MISSING_SEGMENT("is missing", Form.values()),
    CUT_OFF_SEGMENT("is cut off", Form.values()),
    ERROR_PAGE("is cut off, or is not", Form.values()),
    CUT_OFF_PLAYLIST("the last tag lacks its address", Form.HLS_TS, Form.HLS_MP4),
    LONE_DISCONTINUITY("its discontinuities are not those of", Form.HLS_TS, Form.HLS_MP4),
    CUT_OFF_MANIFEST("not well-formed XML", Form.DASH),
    SEGMENT_TWICE("does not start after the one before", Form.DASH);

    final @Nullable String refusal;

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
    final List<Form> forms;

    Damage(@Nullable String refusal, Form... forms) {
      this.refusal = refusal;
      this.forms = List.of(forms);
    }
  }

  @BeforeAll
  static void packageOnce() throws IOException {
    renditions = new TwoRenditions(shared);
  }

  static Stream<Arguments> cases() {
    return Stream.of(Damage.values())
        .flatMap(damage -> damage.forms.stream().map(form -> Arguments.of(damage, form)));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void damageHasItsOutcome(Damage damage, Form form) throws IOException {
    for (int seed = 0; seed < RUNS; seed++) {
      Random random = new Random(7919L * seed + damage.name().hashCode());
      Path in = renditions.copy(form, folder.resolve("in" + seed));
      Path out = form == Form.DASH ? in.resolveSibling("out.mpd") : folder.resolve("out" + seed);
      long[][] starts =
          strike(damage, form, in, random.nextInt(2), 1 + random.nextInt(SEGMENTS - 3), random);
      if (damage.refusal != null) {
        assertThatThrownBy(() -> add(form, in, out))
            .isInstanceOf(FileException.class)
            .hasMessageStartingWith(in + ": ")
            .hasMessageContaining(damage.refusal);
        assertThat(out).doesNotExist();
      } else {
        add(form, in, out);
        assertThat(watch(form, out, starts))
            .as("seed %d", seed)
            .allMatch(picture -> picture.psnr() >= 40)
            .anyMatch(picture -> picture.clipLevel() < 200);
        assertThat(
                TwoRenditions.verify(form == Form.DASH ? out : out.resolve("master.m3u8"))
                    .violations())
            .as("seed %d", seed)
            .isEmpty();
      }
    }
  }

  private static Presentation add(Form form, Path in, Path out) throws FileException {
    return form == Form.DASH ? TOOLKIT.addToDash(in, out) : TOOLKIT.addToHls(in, out);
  }

  private static List<Audience.Seen> watch(Form form, Path out, long[][] starts)
      throws IOException {
    List<Audience.Seen> seen = new ArrayList<>();
    Timeline track =
        form == Form.DASH
            ? DashReader.open(out).timeline()
            : form == Form.HLS_MP4 ? TwoRenditions.trackIn(out) : null;
    for (int rendition = 0; rendition < 2; rendition++) {
      for (int segment = 0; segment < SEGMENTS; segment++) {
        long start = starts[rendition][segment];
        if (start >= 0) {
          seen.addAll(
              track == null
                  ? renditions.watchTs(rendition, segment, out)
                  : renditions.watch(rendition, segment, track, start));
        }
      }
    }
    return seen;
  }

  /**
   * Damages one rendition at one segment. Returns when a player then shows each segment of each
   * rendition, in microseconds, or -1 for one that is gone or spoilt.
   */
  private static long[][] strike(
      Damage damage, Form form, Path top, int rendition, int index, Random random)
      throws IOException {
    long[][] starts = new long[2][SEGMENTS];
    Stream.of(starts).forEach(own -> Arrays.setAll(own, segment -> segment * SEGMENT_MICROS));
    Path playlist = top.resolveSibling("r" + rendition + ".m3u8");
    Path other = top.resolveSibling("r" + (1 - rendition) + ".m3u8");
    Path segment = top.resolveSibling(TwoRenditions.segment(form, rendition, index));
    byte[] bytes = Files.readAllBytes(segment);
    switch (damage) {
      case LATE_START -> {
        edit(playlist, entries("[0-" + (index - 1) + "]"), "");
        edit(playlist, "SEQUENCE:0", "SEQUENCE:" + index);
        Arrays.fill(starts[rendition], 0, index, -1);
      }
      case EARLY_END -> {
        edit(playlist, entries("[" + index + "-9]"), "");
        Arrays.fill(starts[rendition], index, SEGMENTS, -1);
      }
      case GAPS_APART -> {
        int second = random.nextInt(SEGMENTS);
        edit(playlist, entries(index), "#EXT-X-GAP\n$0");
        edit(other, entries(second), "#EXT-X-GAP\n$0");
        starts[rendition][index] = -1;
        starts[1 - rendition][second] = -1;
      }
      case ROUNDED_DURATIONS -> {
        for (Path each : List.of(playlist, other)) {
          edit(each, entries(index), "#EXT-X-DISCONTINUITY\n$0");
          edit(each, "INF:0\\.6\\d*", "INF:1");
        }
        delayFrom(starts, index, index * (1_000_000 - SEGMENT_MICROS));
      }
      case SEGMENT_CUT_OUT -> {
        Files.writeString(
            top.resolveSibling("in.mpd"),
            TwoRenditions.manifest(
                TwoRenditions.period(0, index) + TwoRenditions.period(index + 1, SEGMENTS)));
        edit(playlist, entries(index), "#EXT-X-DISCONTINUITY\n");
        edit(other, entries(index), "#EXT-X-DISCONTINUITY\n");
        delayFrom(starts, index, -SEGMENT_MICROS);
        Stream.of(starts).forEach(own -> own[index] = -1);
      }
      case ZEROED_PICTURES -> {
        int from = bytes.length / 2 / 188 * 188 + 188;
        Arrays.fill(bytes, from, from + 188, (byte) 0);
        Files.write(segment, bytes);
        starts[rendition][index] = -1;
      }
      case MISSING_SEGMENT -> Files.delete(segment);
      case CUT_OFF_SEGMENT ->
          Files.write(segment, Arrays.copyOf(bytes, bytes.length - 1 - random.nextInt(100)));
      case ERROR_PAGE -> Files.writeString(segment, "<html>404 Not Found</html>");
      case CUT_OFF_PLAYLIST -> edit(playlist, "^r\\d-" + index + "\\.(?s).*", "");
      case LONE_DISCONTINUITY -> edit(playlist, entries(index), "#EXT-X-DISCONTINUITY\n$0");
      case CUT_OFF_MANIFEST ->
          Files.writeString(top, Files.readString(top).substring(0, 10 + random.nextInt(300)));
      case SEGMENT_TWICE ->
          Files.write(top.resolveSibling(TwoRenditions.segment(form, rendition, index + 1)), bytes);
    }
    return starts;
  }

  /** Returns a pattern for the two playlist lines of each segment whose index matches. */
  private static String entries(Object index) {
    return "^#EXTINF.*\nr\\d-" + index + "\\..*\n";
  }

  private static void delayFrom(long[][] starts, int index, long micros) {
    for (long[] own : starts) {
      for (int segment = index; segment < SEGMENTS; segment++) {
        own[segment] += micros;
      }
    }
  }
}
