package org.greenmetadata.toolkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.tuple;
import static org.greenmetadata.toolkit.TwoRenditions.TOOLKIT;
import static org.greenmetadata.toolkit.TwoRenditions.edit;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.greenmetadata.Timeline;
import org.greenmetadata.isobmff.dash.DashReader;
import org.greenmetadata.isobmff.dash.DashWriter;
import org.greenmetadata.testing.Ffmpeg;
import org.greenmetadata.toolkit.TwoRenditions.Form;
import org.greenmetadata.toolkit.batch.Batch;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A presentation's copy is complete, appears whole or not at all, and replaces no input. */
class PresentationOutputTest {
  private static final GreenMetadata FORCING = TOOLKIT.withOverwrite(true);

  @TempDir static Path shared;
  private static TwoRenditions renditions;
  @TempDir Path folder;
  private Path in;
  private Path out;

  @BeforeAll
  static void packageOnce() throws IOException {
    renditions = new TwoRenditions(shared);
  }

  @BeforeEach
  void nameFolders() {
    in = folder.resolve("in");
    out = folder.resolve("out");
  }

  private static Map<Path, ByteBuffer> contents(Path root) throws IOException {
    Map<Path, ByteBuffer> contents = new TreeMap<>();
    try (Stream<Path> files = Files.walk(root)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        contents.put(root.relativize(file), ByteBuffer.wrap(Files.readAllBytes(file)));
      }
    }
    return contents;
  }

  /** Returns a toolkit that puts somebody else's file at a path while it decodes. */
  private static GreenMetadata creatingMeanwhile(Path file) {
    return TOOLKIT.withProgress(
        share -> {
          try {
            Files.writeString(file, "theirs");
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
  }

  @Test
  void aFileThatAppearsMeanwhileStays() throws IOException {
    Path target = folder.resolve("out.mp4");
    try (GreenFile file = creatingMeanwhile(target).open(renditions.film(0))) {
      assertThat(catchThrowableOfType(FileException.class, () -> file.mux(target)).problem())
          .isEqualTo(FileException.Problem.EXISTS);
    }
    assertThat(contents(folder)).containsOnlyKeys(target.getFileName());
    assertThat(target).hasContent("theirs");
  }

  @Test
  void aPlaylistThatAppearsMeanwhileStaysAndNoSegmentIsLeft() throws IOException {
    Path master = renditions.copy(Form.HLS_TS, in);
    assertThatThrownBy(() -> creatingMeanwhile(out.resolve("master.m3u8")).addToHls(master, out))
        .hasMessage(out.resolve("master.m3u8") + ": exists");
    assertThat(contents(out)).containsOnlyKeys(master.getFileName());
  }

  @Test
  void aRunThatFailsWhileWritingLeavesTheEarlierCopy() throws IOException {
    Path master = renditions.copy(Form.HLS_TS, in);
    GreenMetadata.DEFAULT.addToHls(master, out);
    Map<Path, ByteBuffer> earlier = contents(out);
    Path last = out.resolve("master.m3u8");
    earlier.remove(last.getFileName());
    // A folder in place of the last output is noticed only after all segments are written.
    GreenMetadata failing =
        FORCING.withProgress(
            share -> {
              last.toFile().delete();
              last.toFile().mkdir();
            });
    assertThatThrownBy(() -> failing.addToHls(master, out)).hasMessage(last + ": is a folder");
    assertThat(contents(out)).isEqualTo(earlier);
  }

  @ParameterizedTest
  @CsvSource({"HLS_MP4,master.m3u8", "HLS_MP4,r0.m3u8", "DASH,out.mpd"})
  void noFileThatAnInputNamesIsReplaced(Form form, String name) throws IOException {
    Path top = renditions.copy(form, form == Form.DASH ? out : in);
    if (form == Form.DASH) {
      TOOLKIT.addToDash(top, out.resolve(name));
    } else {
      TOOLKIT.addToHls(top, out);
    }
    Map<Path, ByteBuffer> before = contents(out);
    List<Path> named =
        before.keySet().stream()
            .filter(file -> file.toString().matches("r0.mp4|green-.*mp4"))
            .map(out::resolve)
            .toList();
    assertThat(named).hasSizeGreaterThan(1);
    for (Path target : named) {
      try (GreenFile presentation = FORCING.open(out.resolve(name));
          GreenFile film = FORCING.open(renditions.film(0)).useMetadata(out.resolve(name))) {
        assertThatThrownBy(() -> presentation.extract(target))
            .hasMessageContaining("one of the inputs");
        assertThatThrownBy(() -> film.mux(target)).hasMessageContaining("one of the inputs");
      }
    }
    assertThat(contents(out)).isEqualTo(before);
  }

  @Test
  void aDashWriterWithTheToolkitsDecoderGivesEveryPictureItsPsnr() throws IOException {
    Path manifest = renditions.copy(Form.DASH, in);
    new DashWriter(TOOLKIT.dashDecoder()).write(manifest, in.resolve("out.mpd"));

    Timeline track = DashReader.open(in.resolve("out.mpd")).timeline();
    for (int segment = 0; segment < TwoRenditions.SEGMENTS; segment++) {
      assertThat(renditions.watch(1, segment, track, segment * TwoRenditions.SEGMENT_MICROS))
          .allMatch(picture -> picture.psnr() >= 40);
    }
    assertThat(track.samples()).anyMatch(sample -> sample.sets().get(0).clipLevel(1) < 255);
  }

  @Test
  void aProtectedFileIsNotReplaced() throws IOException {
    Path master = renditions.copy(Form.HLS_TS, in);
    Path kept = Files.writeString(Files.createDirectory(out).resolve("r1-4.ts"), "kept");
    assertThatThrownBy(() -> FORCING.withProtectedFiles(List.of(kept)).addToHls(master, out))
        .hasMessageStartingWith(kept + ": is one of the inputs");
    assertThat(kept).hasContent("kept");
  }

  @ParameterizedTest
  @ValueSource(strings = {"X-ASSET-URI=\"ad/master.m3u8\"", "X-ASSET-LIST=\"ad/list.json?user=1\""})
  void whatAnInterstitialNamesIsCopiedUnchanged(String attribute) throws IOException {
    Path master = renditions.copy(Form.HLS_TS, in);
    renditions.copy(Form.HLS_MP4, in.resolve("ad"));
    if (attribute.contains("LIST")) {
      Files.writeString(
          in.resolve("ad/list.json"),
          "{\"ASSETS\": [{\"URI\": \"..\\/ad\\/m\\u0061ster.m3u8\"}, {\"URI\": \"list.json\"}]}");
    }
    edit(
        in.resolve("r0.m3u8"),
        "^#EXT-X-ENDLIST",
        "#EXT-X-DATERANGE:ID=\"a\"," + attribute + "\n$0");
    TOOLKIT.addToHls(master, out);
    assertThat(contents(out.resolve("ad"))).isEqualTo(contents(in.resolve("ad")));
  }

  @Test
  void onlyTheAssetsOfAnAssetListAreCopied() throws IOException {
    assertThat(
            noticesWithAssetList(
                """
                {"X-TRACKING": {"URI": "beacon.txt"}, "ASSETS": [{"URI": "ad.ts"}]}
                """))
        .isEmpty();
    assertThat(out.resolve("ad.ts")).exists();
    assertThat(out.resolve("beacon.txt")).doesNotExist();
  }

  @Test
  void aCutOffAssetListIsCopiedWithAWarning() throws IOException {
    assertThat(noticesWithAssetList("{\"ASSETS\": [{\"URI\": \"ad.t"))
        .singleElement()
        .asString()
        .endsWith("list.json names are not copied: it is not valid JSON");
    assertThat(out.resolve("list.json")).exists();
  }

  private List<String> noticesWithAssetList(String json) throws IOException {
    Path master = renditions.copy(Form.HLS_TS, in);
    Files.writeString(in.resolve("list.json"), json);
    Files.writeString(in.resolve("ad.ts"), "an advert");
    Files.writeString(in.resolve("beacon.txt"), "no asset");
    edit(
        in.resolve("r0.m3u8"),
        "^#EXT-X-ENDLIST",
        "#EXT-X-DATERANGE:ID=\"a\",X-ASSET-LIST=\"list.json\"\n$0");
    List<String> notices = new ArrayList<>();
    TOOLKIT.withNotices(notice -> notices.add(notice.text())).addToHls(master, out);
    return notices;
  }

  @Test
  void anInterstitialOutsideTheFolderIsNamedAndNotCopied() throws IOException {
    Path master = renditions.copy(Form.HLS_TS, in);
    Files.writeString(folder.resolve("ad.m3u8"), "#EXTM3U\n#EXTINF:1,\nad.ts\n");
    edit(
        in.resolve("r0.m3u8"),
        "^#EXT-X-ENDLIST",
        "#EXT-X-DATERANGE:ID=\"a\",X-ASSET-URI=\"../ad.m3u8\"\n$0");
    List<String> notices = new ArrayList<>();
    TOOLKIT
        .withNotices(notice -> notices.add(notice.text()))
        .addToHls(master, out.resolve("below"));
    assertThat(notices)
        .singleElement()
        .asString()
        .endsWith(folder.resolve("ad.m3u8") + " and 1 more");
    assertThat(out.resolve("ad.m3u8")).doesNotExist();
  }

  @Test
  void aNewMasterHasFfmpegsCodecsAndNoBandwidthOfAShortLastSegment() throws IOException {
    Ffmpeg.run(
        "-f lavfi -i testsrc2=s=64x48:d=4.04 -f lavfi -i sine=d=4 -c:v libopenh264 -g 50 -c:a aac -hls_time 2 -hls_segment_type fmp4 -master_pl_name theirs.m3u8 %",
        Files.createDirectory(in).resolve("v.m3u8"));
    TOOLKIT.addToHls(in.resolve("v.m3u8"), out);
    String ours = Files.readString(out.resolve("v.master.m3u8"));
    assertThat(ours)
        .contains(
            Files.readString(in.resolve("theirs.m3u8"))
                .replaceAll("(?s).*(CODECS=\"[^\"]*\").*", "$1"));
    long[] sizes = {
      Files.size(in.resolve("v0.m4s")),
      Files.size(in.resolve("v1.m4s")),
      Files.size(in.resolve("v2.m4s"))
    };
    double peak = 8 * Math.max(Math.max(sizes[0], sizes[1]) / 2.0, (sizes[1] + sizes[2]) / 2.04);
    assertThat(ours).contains("BANDWIDTH=" + (long) Math.ceil(peak) + ",");
    assertThat(8 * sizes[2] / 0.04).isGreaterThan(2 * peak);
  }

  @Test
  void theSegmentsOfADamagedPlaylistAreNotMuxedOneByOne() throws IOException {
    renditions.copy(Form.HLS_TS, in);
    edit(in.resolve("r0.m3u8"), "INF:0\\.6", "INF:x");
    assertThat(Batch.muxing(TOOLKIT, "").run(List.of(in), out, outcome -> {}))
        .extracting(outcome -> outcome.input().getFileName().toString(), Batch.Outcome::status)
        .containsExactly(tuple("master.m3u8", Batch.Status.FAILED));
  }
}
