package org.greenmetadata.toolkit.batch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.greenmetadata.generate.GeneratorSettings;
import org.greenmetadata.json.TimelineJson;
import org.greenmetadata.testing.Ffmpeg;
import org.greenmetadata.toolkit.FileKind;
import org.greenmetadata.toolkit.GreenFile;
import org.greenmetadata.toolkit.GreenMetadata;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BatchTest {
  @TempDir Path folder;
  private Path in;
  private Path out;

  @BeforeEach
  void makeFolder() throws IOException {
    in = Files.createDirectories(folder.resolve("in/deep")).getParent();
    out = folder.resolve("out");
    Ffmpeg.clip(in.resolve("a.mp4"), 1, "");
    Ffmpeg.clip(in.resolve("deep/c.ts"), 1, "");
    Files.writeString(in.resolve("notes.txt"), "no video");
  }

  private List<String> run(Batch batch, Path into) throws IOException {
    return batch.run(List.of(in), into, outcome -> {}).stream()
        .map(
            outcome -> outcome.error() == null ? outcome.status().name() : outcome.error().reason())
        .toList();
  }

  private List<String> mux() throws IOException {
    return run(Batch.muxing(GreenMetadata.DEFAULT, "default"), out);
  }

  @Test
  void oneBadFileStopsNothing() throws IOException {
    Files.writeString(in.resolve("b.mp4"), "not a video");
    assertThat(mux()).containsExactly("DONE", "not a video file in any known format", "DONE");
    try (GreenFile file = GreenMetadata.DEFAULT.open(out.resolve("deep/c.ts"))) {
      assertThat(file.verify().violations()).isEmpty();
    }
  }

  @Test
  void aSecondRunRedoesOnlyAChangedInput() throws IOException {
    mux();
    Ffmpeg.clip(in.resolve("a.mp4"), 2, "");
    assertThat(mux()).containsExactly("DONE", "SKIPPED");
  }

  @Test
  void anotherRecipeRedoesAll() throws IOException {
    mux();
    assertThat(run(Batch.muxing(GreenMetadata.DEFAULT, "other"), out))
        .containsExactly("DONE", "DONE");
  }

  @Test
  void otherOptionsRedoAllAlthoughTheRecipeForgetsThem() throws IOException {
    mux();
    GreenMetadata other =
        GreenMetadata.DEFAULT.withSettings(GeneratorSettings.DEFAULT.withKeptHighlights(50));

    assertThat(run(Batch.muxing(other, "default"), out)).containsExactly("DONE", "DONE");
    assertThat(run(Batch.muxing(other, "default"), out)).containsExactly("SKIPPED", "SKIPPED");
  }

  @Test
  void aFileThatAppearsDuringTheAnalysisIsKept() throws IOException {
    GreenMetadata racing =
        GreenMetadata.DEFAULT.withProgress(
            share -> {
              try {
                Files.writeString(out.resolve("a.mp4"), "mine");
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            });

    assertThat(run(Batch.muxing(racing, ""), out)).containsExactly("exists", "DONE");
    assertThat(out.resolve("a.mp4")).hasContent("mine");
  }

  @Test
  void aFileInPlaceOfAnOutputNeedsForce() throws IOException {
    mux();
    Files.writeString(out.resolve("a.mp4"), "mine");
    assertThat(mux()).containsExactly("exists", "SKIPPED");
    assertThat(out.resolve("a.mp4")).hasContent("mine");
    assertThat(run(Batch.muxing(GreenMetadata.DEFAULT.withOverwrite(true), "default"), out))
        .containsExactly("DONE", "DONE");
  }

  @Test
  void notEvenForceReplacesAnInput() throws IOException {
    assertThat(run(Batch.muxing(GreenMetadata.DEFAULT.withOverwrite(true), ""), in))
        .hasSize(2)
        .allMatch(reason -> reason.startsWith("is one of the inputs"));
  }

  @Test
  void analysesGetASuffix() throws IOException {
    run(Batch.analyzing(GreenMetadata.DEFAULT, "", FileKind.JSON), out);
    assertThat(TimelineJson.read(out.resolve("deep/c.ts.json")).samples()).isNotEmpty();
  }

  @Test
  void aListInALegacyCodePageIsRefused() {
    byte[] list = "# films\ncaf\u00e9.mp4\n".getBytes(StandardCharsets.ISO_8859_1);
    assertThatThrownBy(() -> VideoNames.readList(new ByteArrayInputStream(list)))
        .hasMessageContainingAll("line 2", "UTF-8");
  }
}
