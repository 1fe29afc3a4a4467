package org.greenmetadata.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import org.greenmetadata.testing.Project;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Presentations and batch records that earlier releases wrote. Never write them again. */
class StoredJobsTest {
  private static final Path STORED = Project.STORED.resolveSibling("1.1.0");

  @TempDir Path folder;

  /** The first rendition has sections and the second a track, each across a discontinuity. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void aPlaylistGivesWhatItGaveThatRelease(int rendition) throws IOException {
    Path master = STORED.resolve("hls/master.m3u8");

    assertThat(Cli.ok("extract", master, "--track", rendition).out())
        .isEqualTo(Files.readString(STORED.resolve("hls/extracted-" + rendition + ".json")));
    Cli.ok("verify", master, "--track", rendition);
  }

  @Test
  void aBatchsOutputsAreUpToDateUntilAnOptionChanges() throws IOException {
    Path in = folder.resolve("in");
    Path out = folder.resolve("out");
    // The records hold the files' times, which a checkout does not keep.
    copy(Project.STORED.resolve("plain.mp4"), in, "2020-01-01T00:00:00Z");
    copy(STORED.resolve("batch/plain.mp4"), out, "2026-12-23T07:25:13.088047680Z");
    copy(STORED.resolve("batch/plain.mp4.json"), out, "2026-12-23T07:25:13.784047701Z");
    Files.copy(STORED.resolve("batch/.greenmeta-batch"), out.resolve(".greenmeta-batch"));

    assertThat(Cli.ok("mux", in, "--out-dir", out, "--keep-highlights", 50).out())
        .contains("0 done, 1 skipped");
    assertThat(Cli.ok("analyze", in, "--out-dir", out, "--levels", 33).out())
        .contains("0 done, 1 skipped");
    assertThat(Cli.ok("mux", in, "--out-dir", out).out()).contains("1 done, 0 skipped");
  }

  private static void copy(Path file, Path into, String time) throws IOException {
    Files.setLastModifiedTime(
        Files.copy(file, Files.createDirectories(into).resolve(file.getFileName())),
        FileTime.from(Instant.parse(time)));
  }
}
