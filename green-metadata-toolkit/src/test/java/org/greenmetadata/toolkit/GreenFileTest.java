package org.greenmetadata.toolkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.greenmetadata.Sample;
import org.greenmetadata.testing.Ffmpeg;
import org.greenmetadata.testing.Project;
import org.greenmetadata.testing.Timelines;
import org.greenmetadata.toolkit.FileException.Problem;
import org.greenmetadata.toolkit.result.Verification;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GreenFileTest {
  @TempDir Path folder;

  private Path mux(GreenMetadata toolkit, Path in, String name) throws IOException {
    try (GreenFile file = toolkit.open(in)) {
      file.mux(folder.resolve(name));
    }
    return folder.resolve(name);
  }

  private Problem problemOfMuxing(Path in, String name) {
    return catchThrowableOfType(FileException.class, () -> mux(GreenMetadata.DEFAULT, in, name))
        .problem();
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.mp4", "a.ts"})
  void muxedMetadataVerifiesAndTheMediaIsUntouched(String name) throws IOException {
    Path in = Ffmpeg.clip(folder.resolve(name), 2, "");
    Path out = mux(GreenMetadata.DEFAULT, in, "out-" + name);
    assertThat(Ffmpeg.packets(out)).isEqualTo(Ffmpeg.packets(in));
    try (GreenFile file = GreenMetadata.DEFAULT.open(out)) {
      assertThat(file.verify())
          .extracting(Verification::frames, Verification::violations)
          .containsExactly(50L, List.of());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.mp4", "a.ts"})
  void aFileElsewhereGivesTheSameBytes(String name) throws IOException {
    Path in = Ffmpeg.clip(folder.resolve(name), 2, "");
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (FileChannel channel = FileChannel.open(in);
        GreenFile file =
            GreenMetadata.DEFAULT.open(
                "remote", channel.size(), (position, target) -> channel.read(target, position))) {
      file.mux(Channels.newChannel(out));
    }
    assertThat(mux(GreenMetadata.DEFAULT, in, "out-" + name)).hasBinaryContent(out.toByteArray());
  }

  @Test
  void progressAndNoticesAreCallbacks() throws IOException {
    Path muxed = mux(GreenMetadata.DEFAULT, Project.SAMPLE, "a.mp4");
    List<Double> shares = new ArrayList<>();
    List<Notice> notices = new ArrayList<>();
    mux(GreenMetadata.DEFAULT.withProgress(shares::add).withNotices(notices::add), muxed, "b.mp4");
    assertThat(shares).hasSize(300).isSorted().endsWith(1.0);
    assertThat(notices)
        .containsExactly(
            new Notice(
                muxed.toString(),
                Notice.Kind.NOTE,
                "its Green Metadata was replaced in the output"));
  }

  @Test
  void aTimelineFromElsewhereIsMovedOntoTheVideo() throws IOException {
    try (GreenFile file = GreenMetadata.DEFAULT.open(Project.SAMPLE)) {
      assertThat(
              file.useMetadata(Timelines.over(Timelines.frames(9, 1, 300), 25, 150))
                  .metadata()
                  .samples())
          .extracting(Sample::time)
          .containsExactly(0L, 6 * 12_800L);
    }
  }

  @Test
  void anExistingOutputIsAProblemOfItsOwn() throws IOException {
    Files.createFile(folder.resolve("out.mp4"));
    assertThat(problemOfMuxing(Project.SAMPLE, "out.mp4")).isEqualTo(Problem.EXISTS);
  }

  @Test
  void matroskaHasNoCarriage() {
    assertThat(problemOfMuxing(Ffmpeg.clip(folder.resolve("a.mkv"), 1, ""), "out.mkv"))
        .isEqualTo(Problem.NO_CARRIAGE);
  }

  @Test
  void aMissingFileIsNoBadData() {
    assertThat(problemOfMuxing(folder.resolve("gone.mp4"), "out.mp4")).isEqualTo(Problem.IO);
  }

  @ParameterizedTest
  @ValueSource(strings = {"green-metadata-cli", "green-metadata-spark", "examples"})
  void applicationsGetByWithThePublicApi(String module) throws IOException {
    try (Stream<Path> files = Files.walk(Project.ROOT.resolve(module).resolve("src/main/java"))) {
      assertThat(files.filter(Files::isRegularFile))
          .isNotEmpty()
          .allSatisfy(
              file ->
                  assertThat(file)
                      .content()
                      .doesNotContainPattern("org\\.greenmetadata[\\w.]*\\.internal"));
    }
  }
}
