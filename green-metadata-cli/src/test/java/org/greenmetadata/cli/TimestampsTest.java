package org.greenmetadata.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.greenmetadata.Sample;
import org.greenmetadata.Timeline;
import org.greenmetadata.testing.Ffmpeg;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Metadata stays with its frames and its video when timestamps are odd or damaged. */
class TimestampsTest {
  /** Four seconds that brighten throughout, so that nearly every frame has its own sample. */
  private static final String FADE = "color=s=64x48:d=4:r=%d,geq=lum=140+20*T:cb=128:cr=128";

  @TempDir Path folder;

  @Test
  void aDamagedPtsBesideItsDtsSpoilsNothing() throws IOException {
    Path clean = clip("clean.ts", 25, "-bf 2");
    Path out = folder.resolve("out.ts");
    assertThat(Cli.ok("mux", withFlippedPts(clean, false), "-o", out).err())
        .contains("damaged pictures: 1");
    assertThat(setsOf(out)).isEqualTo(setsOf(muxed(clean)));
    assertThat(Cli.extract(out).endTime()).isEqualTo(Cli.extract(muxed(clean)).endTime());
  }

  @Test
  void aDamagedPtsInAMarkedPacketLosesNoSample() throws IOException {
    Path damaged = withFlippedPts(clip("clean.ts", 25, "-c:v libopenh264 -g 12"), true);
    Cli.ok("analyze", damaged, "-o", folder.resolve("all.json"));
    assertThat(setsOf(muxed(damaged)))
        .hasSizeGreaterThan(20)
        .isEqualTo(setsOf(folder.resolve("all.json")));
  }

  @Test
  void aRestartIntoBFramesKeepsTheFramesInStep() throws IOException {
    Path joined = clip("joined.ts", 25, "-t 1 -bf 0 -flags low_delay");
    Files.write(
        joined, Files.readAllBytes(clip("second.ts", 25, "-bf 2")), StandardOpenOption.APPEND);
    Path out = muxed(joined);
    Timeline timeline = Cli.extract(out);
    assertThat(timeline.endTime() - timeline.startTime()).isEqualTo(5 * 90_000);
    Cli.ok("verify", out);
  }

  @Test
  void aVariableRateMovesToTsAndBack() throws IOException {
    Path mp4 = clip("in.mp4", 25, "-bf 2 -vf select=lt(n\\,80)+gt(n\\,96) -fps_mode vfr");
    Path ts = folder.resolve("in.ts");
    Ffmpeg.run("-i % -c copy -bsf:v dump_extra %", mp4, ts);
    Cli.ok("mux", ts, "--metadata", muxed(mp4), "-o", folder.resolve("out.ts"));
    Path back = folder.resolve("back.mp4");
    Cli.ok("mux", mp4, "--metadata", folder.resolve("out.ts"), "-o", back);
    assertThat(Cli.extract(back).samples()).isEqualTo(Cli.extract(muxed(mp4)).samples());
  }

  @Test
  void aLongPauseBetweenBFramesIsNoDamage() throws IOException {
    Path paused = clip("paused.ts", 25, "-bf 2 -vf setpts=PTS+gte(N\\,50)*9/TB -fps_mode vfr");
    Path out = folder.resolve("out.ts");
    assertThat(Cli.ok("mux", paused, "-o", out).err()).isEmpty();
    Timeline timeline = Cli.extract(out);
    assertThat(timeline.endTime() - timeline.startTime()).isEqualTo(13 * 90_000);
    Cli.ok("verify", out);
  }

  @Test
  void metadataForAnotherFrameRateIsRefused() throws IOException {
    Path mp4 = clip("in.mp4", 25, "-bf 0");
    Path faster = clip("faster.ts", 30, "-bf 0");
    assertThat(
            Cli.refused(
                faster, "mux", faster, "--metadata", muxed(mp4), "-o", folder.resolve("a.ts")))
        .contains("another frame rate");
  }

  @Test
  void metadataForHalfTheVideoIsRefused() throws IOException {
    Path mp4 = clip("in.mp4", 25, "-bf 0");

    Timeline whole = Cli.extract(muxed(mp4));
    List<Sample> late =
        whole.samples().stream().filter(s -> s.time() > whole.endTime() / 2).toList();
    Path half = folder.resolve("half.json");
    Cli.write(half, Timeline.of(whole.format(), late, whole.endTime()));
    assertThat(Cli.refused(mp4, "mux", mp4, "--metadata", half, "-o", folder.resolve("a.mp4")))
        .contains("but the video 4.000 s");
  }

  @Test
  void eachOfTwoVideosKeepsItsOwnMetadata() throws IOException {
    Path two = folder.resolve("two.mp4");
    Ffmpeg.run(
        "-i % -i % -map 0 -map 1 -c copy %",
        clip("a.mp4", 25, "-bf 0"), clip("b.mp4", 25, "-vf negate"), two);
    Path second = folder.resolve("second.mp4");
    Path both = folder.resolve("both.mp4");
    Path moved = folder.resolve("moved.mp4");
    Cli.ok("mux", two, "--track", 2, "-o", second);
    Cli.ok("mux", second, "--track", 1, "-o", both);
    Cli.ok("verify", both);
    Cli.ok("mux", two, "--track", 2, "--metadata", both, "-o", moved);
    assertThat(moved).hasSameBinaryContentAs(second);
  }

  private Path clip(String name, int rate, String options) {
    Path file = folder.resolve(name);
    String codec = name.endsWith(".ts") ? "mpeg2video" : "mpeg4";
    Ffmpeg.run(
        "-f lavfi -i % -c:v " + codec + " -pix_fmt yuv420p " + options + " %",
        FADE.replace("%d", Integer.toString(rate)),
        file);
    return file;
  }

  private Path muxed(Path video) {
    Path out = folder.resolve("muxed-" + video.getFileName());
    Cli.ok("mux", video, "-o", out, "--force");
    return out;
  }

  private static List<?> setsOf(Path file) throws IOException {
    return Cli.extract(file).samples().stream().map(Sample::sets).toList();
  }

  /** Adds 93 seconds to the PTS of a picture: one with a DTS, or one in a marked packet. */
  private Path withFlippedPts(Path stream, boolean marked) throws IOException {
    byte[] bytes = Files.readAllBytes(stream);
    int pictures = 0;
    for (int at = 0; ; at += 188) {
      int pes = at + 4 + ((bytes[at + 3] & 0x20) == 0 ? 0 : 1 + (bytes[at + 4] & 0xFF));
      if (bytes[at + 1] == 0x41
          && bytes[at + 2] == 0
          && ++pictures > 10
          && (marked || (bytes[pes + 7] & 0x40) != 0)) {
        bytes[pes + 10] ^= 2;
        bytes[at + 1] |= (byte) (marked ? 0x80 : 0);
        return Files.write(folder.resolve("damaged.ts"), bytes);
      }
    }
  }
}
