package org.greenmetadata.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.greenmetadata.isobmff.dash.DashReader;
import org.greenmetadata.testing.Ffmpeg;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** DASH presentations that are encrypted, on a CDN, or layered. */
class CatalogueDashTest {
  @TempDir Path folder;
  private Path source;
  private Path out;

  @BeforeEach
  void makeSource() {
    source = Packaged.source(folder);
    out = folder.resolve("out.mpd");
  }

  private String plain() throws IOException {
    Ffmpeg.run(
        "-i % -map 0:v -map 0:v -c copy -seg_duration 1 -adaptation_sets id=0,streams=v -f dash %",
        source, Files.createDirectories(folder.resolve("media")).resolve("in.mpd"));
    return Files.readString(folder.resolve("media/in.mpd"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"--source", "--metadata"})
  void anEncryptedPresentationGetsTheTracksOfItsClearTwin(String option) throws IOException {
    Path clear =
        Packaged.byShaka(source, folder.resolve("clear"), "mp4", "").resolveSibling("in.mpd");
    Path encrypted =
        Packaged.byShaka(source, folder.resolve("encrypted"), "mp4", Packaged.KEY)
            .resolveSibling("in.mpd");
    assertThat(Cli.refused(encrypted, "dash", encrypted, "-o", out))
        .contains("is encrypted", "--source");
    Cli.ok("analyze", source, "-o", folder.resolve("source.json"));
    Cli.ok(
        "dash",
        encrypted,
        "-o",
        out,
        option,
        option.equals("--source") ? source : folder.resolve("source.json"));
    Cli.ok("dash", clear, "-o", folder.resolve("twin.mpd"));
    assertThat(DashReader.open(out).timeline())
        .isEqualTo(DashReader.open(folder.resolve("twin.mpd")).timeline());
    assertThat(DashReader.open(out).segments()).hasSize(6);
  }

  @Test
  void aBaseOnACdnIsFoundInAFolder() throws IOException {
    Path in =
        Files.writeString(
            folder.resolve("in.mpd"),
            plain().replace("<Period", "<BaseURL>https://cdn.example/films/1/</BaseURL><Period"));
    assertThat(Cli.refused(in, "dash", in, "-o", out)).contains("remote", "--base-url");
    String mapping = "https://cdn.example/films/1=" + folder.resolve("media");
    Cli.ok("dash", in, "-o", out, "--base-url", mapping);
    Cli.ok("simulate", out, "--base-url", mapping);
    DashReader asServed =
        DashReader.open(
            URI.create("mock:/manifest"),
            address ->
                Files.readAllBytes(
                    address.getScheme().equals("mock")
                        ? out
                        : folder.resolve(
                            address.toString().replace("https://cdn.example/films/1/", "media/"))));
    assertThat(asServed.timeline().endTime()).isEqualTo(6_000_000);
  }

  @Test
  void aLayerIsSkippedWithAWarning() throws IOException {
    String text = plain();
    Path in =
        Files.writeString(
            folder.resolve("media/layered.mpd"),
            text.replace(
                "<Representation id=\"1\"", "<Representation id=\"1\" dependencyId=\"0\""));
    Files.writeString(folder.resolve("media/init-stream1.m4s"), "cannot be decoded");
    assertThat(Cli.ok("dash", in, "-o", out).err()).contains("'1' cannot be decoded alone");
    assertThat(DashReader.open(out).videoCount()).isOne();
  }

  @Test
  void theTracksDoNotInheritThePeriodsEndNumber() throws IOException {
    String text =
        plain()
            .replaceFirst("(<Period[^>]*>)", "$1<SegmentTemplate endNumber=\"5\"/>")
            .replace("startNumber=\"1\"", "startNumber=\"1\" endNumber=\"6\"");
    Cli.ok("dash", Files.writeString(folder.resolve("media/numbered.mpd"), text), "-o", out);
    assertThat(DashReader.open(out).segments()).hasSize(6);
  }

  @Test
  void aSegmentThatIsCutOffIsNamed() throws IOException {
    plain();
    Path segment = folder.resolve("media/chunk-stream1-00002.m4s");
    Files.write(
        segment, Arrays.copyOf(Files.readAllBytes(segment), (int) Files.size(segment) - 100));
    Path in = folder.resolve("media/in.mpd");
    assertThat(Cli.refused(in, "dash", in, "-o", out)).contains(segment + " is cut off");
  }
}
