package org.greenmetadata.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.greenmetadata.MediaFile;
import org.greenmetadata.ffmpeg.Analysis;
import org.greenmetadata.generate.GeneratorSettings;
import org.greenmetadata.isobmff.Mp4File;
import org.greenmetadata.testing.Ffmpeg;
import org.greenmetadata.toolkit.batch.Resume;
import org.greenmetadata.ts.TsFile;
import org.greenmetadata.ts.TsOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs the job in a local Spark on local files: its outputs, its table, and what a second run
 * skips.
 */
class CatalogueJobTest {
  @TempDir Path folder;

  private static String run(Object... args) {
    return LocalSpark.run(Map.of(), args);
  }

  private static void assertSameAsAnalysis(MediaFile file, Path video) throws IOException {
    try (file) {
      assertThat(file.read().orElseThrow().samples())
          .isEqualTo(Analysis.of(video, GeneratorSettings.DEFAULT).timeline().samples());
    }
  }

  @Test
  void muxesAGlobAndListsABadVideoInTheTable() throws IOException {
    Path out = folder.resolve("out");
    Path mp4 =
        Ffmpeg.clip(Files.createDirectories(folder.resolve("in/a")).resolve("x, y.mp4"), 2, "");
    Path ts = Ffmpeg.clip(Files.createDirectories(folder.resolve("in/b")).resolve("x.ts"), 2, "");
    Files.writeString(folder.resolve("in/b/bad.mp4"), "not a video");
    assertThat(run("mux", folder + "/in/*/*", "--out-dir", out))
        .contains("exit 1", "2 done, 0 skipped as up to date, 1 failed", "bad.mp4: not a video");
    assertSameAsAnalysis(Mp4File.open(out.resolve("a/x, y.mp4")), mp4);
    assertSameAsAnalysis(TsFile.open(out.resolve("b/x.ts"), TsOptions.DEFAULT), ts);
    assertThat(out.resolve("b").toFile().list()).containsExactly("x.ts");
    List<String> table = Files.readAllLines(out.resolve("results.csv"));
    assertThat(table.get(0))
        .startsWith("input,output,status,error,frames")
        .endsWith("modelled_saving_20db");
    assertThat(table.get(1))
        .matches("\"file:.*x, y.mp4\",\".*\",done,,50,0,SDR,\\d+(,\\d+\\.\\d\\d){6}");
    assertThat(table.get(2)).contains("bad.mp4,,failed,not a video");
  }

  private Path twoClips() throws IOException {
    Path in = Files.createDirectory(folder.resolve("in"));
    Files.copy(Ffmpeg.clip(in.resolve("a.mp4"), 1, ""), in.resolve("b.mp4"));
    return in;
  }

  @Test
  void aSecondRunDoesOnlyWhatIsMissing() throws IOException {
    Path in = twoClips();
    Path out = folder.resolve("out");
    run("mux", in, "--out-dir", out);
    String row = Files.readAllLines(out.resolve("results.csv")).get(1);
    Files.delete(out.resolve("b.mp4"));
    assertThat(run("mux", in, "--out-dir", out)).contains("exit 0", "1 done, 1 skipped");
    assertThat(Files.readAllLines(out.resolve("results.csv")).get(1))
        .isEqualTo(row.replace(",done,", ",skipped,"));
  }

  @Test
  void aRecordInTheFormatOfRelease110SkipsItsVideo() throws IOException {
    Path video = Ffmpeg.clip(folder.resolve("a.mp4"), 1, "");
    Path output = Files.writeString(folder.resolve("out.mp4"), "earlier work");
    // A record's digest covers the input's absolute path, so a record cannot be a test resource.
    String job =
        Resume.digest(video.toUri().toString(), stampOf(video), "true [40, 30][30][31]keep50.0");
    Path record =
        Files.writeString(
            folder.resolve("record"),
            "green-metadata-spark 1\n" + job + "\n" + stampOf(output) + "\n25\n");
    Catalogue.Item item =
        new Catalogue.Item(video.toUri().toString(), output.toString(), record.toString());

    assertThat(
            new FileTask(true, List.of(40, 30), List.of(30), List.of(31), 50, false, 1)
                .run(item, new Configuration(), true)
                .status())
        .isEqualTo(ResultRow.SKIPPED);
  }

  private static String stampOf(Path file) throws IOException {
    return Files.size(file) + " " + Files.getLastModifiedTime(file).toMillis();
  }

  @Test
  void aFileInPlaceOfAnEarlierOutputNeedsForce() throws IOException {
    Path in = twoClips();
    Path out = folder.resolve("out");
    run("mux", in, "--out-dir", out);
    Path mine = Files.writeString(out.resolve("b.mp4"), "mine");
    assertThat(run("mux", in, "--out-dir", out))
        .contains("exit 1", "1 skipped", "exists; add --force");
    assertThat(mine).hasContent("mine");
  }

  @Test
  void notEvenForceReplacesAnInput() throws IOException {
    Path in = twoClips();
    assertThat(run("mux", in, "--out-dir", in, "--force")).contains("exit 1", "0 done");
  }

  @Test
  void analysesAListAndLeavesOtherPeoplesFilesAlone() throws IOException {
    Path out = Files.createDirectory(folder.resolve("out"));
    Path mkv = Ffmpeg.clip(folder.resolve("a.mkv"), 2, "");
    Path list =
        Files.writeString(
            folder.resolve("list.txt"),
            "# films\r\n" + mkv + "\r\n\r\n" + Files.copy(mkv, folder.resolve("b.mkv")) + "\r\n",
            StandardCharsets.UTF_16);
    Path foreign = Files.writeString(out.resolve("b.mkv.green.mp4"), "mine");
    assertThat(run("analyze", "--list", list, "--out-dir", out))
        .contains("1 done", "exists; add --force");
    assertSameAsAnalysis(Mp4File.open(out.resolve("a.mkv.green.mp4")), mkv);
    assertThat(foreign).hasContent("mine");
  }

  @Test
  void noInputIsBadUsage() {
    assertThat(run("analyze", "--out-dir", folder)).startsWith("exit 2");
  }

  @Test
  void csvCellsAreQuotedAndNeverFormulas() {
    assertThat(Stream.of("=1+1", "a\"b", "a\nb").map(ResultRow::cell))
        .containsExactly("'=1+1", "\"a\"\"b\"", "a?b");
  }
}
