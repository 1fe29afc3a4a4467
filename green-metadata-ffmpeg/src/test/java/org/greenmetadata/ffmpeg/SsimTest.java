package org.greenmetadata.ffmpeg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.greenmetadata.internal.Ssim;
import org.greenmetadata.testing.Ffmpeg;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SsimTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"lut=c0=val*0.7", "noise=alls=30", "gblur=sigma=2"})
  void agreesWithFfmpegsFilter(String distortion) throws IOException {
    Path a = folder.resolve("a.pgm");
    Path b = folder.resolve("b.pgm");
    Ffmpeg.run("-f lavfi -i mandelbrot=s=320x240,format=gray,lut=c0=val/2+90 -frames:v 1 %", a);
    Ffmpeg.run("-i % -vf " + distortion + ",format=gray %", a, b);
    Matcher reported =
        Pattern.compile("All:(\\S+)")
            .matcher(Ffmpeg.run("-cpuflags 0 -i % -i % -lavfi ssim=stats_file=- -f null -", a, b));
    assertThat(reported.find()).isTrue();
    assertThat(Ssim.between(320, 240, rows(a), rows(b)))
        .isCloseTo(Double.parseDouble(reported.group(1)), within(1e-4))
        .isLessThan(0.98);
  }

  private static Ssim.Rows rows(Path pgm) throws IOException {
    byte[] bytes = Files.readAllBytes(pgm);
    return (row, out) ->
        Arrays.setAll(out, x -> bytes[bytes.length - 320 * (240 - row) + x] & 0xFF);
  }
}
