package org.greenmetadata.schedule;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.stream.LongStream;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.display.DisplayProfile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BacklightScheduleTest {
  private static final String FILE =
      "# green-metadata-backlight 1\n# pixels: compensated\nframe,time,backlight\n0,0.000000,0.5\n2,0.066733,0.75\n";

  private static BacklightSchedule read(String text, Charset charset) throws IOException {
    return BacklightSchedule.read(new ByteArrayInputStream(text.getBytes(charset)));
  }

  @Test
  void writesARowForEachChange() throws IOException {
    StringBuilder text = new StringBuilder();
    BacklightSchedule.of(
            new long[] {0, 33_367, 66_733, 100_100}, new double[] {0.5, 0.5, 0.75, 0.75}, true)
        .write(text);
    assertThat(text).hasToString(FILE);
  }

  @Test
  void readsWhatSpreadsheetsMakeOfIt() throws IOException {
    for (String text :
        List.of(
            FILE,
            "\uFEFF" + FILE.replace("\n", "\r\n\r\n"),
            FILE.replace(',', ';').replace('.', ','),
            FILE.toUpperCase(Locale.ROOT).replace("\n", ",,\n"),
            FILE.replace("0.75", "\"0,75\""))) {
      for (Charset charset :
          List.of(StandardCharsets.UTF_8, StandardCharsets.UTF_16LE, StandardCharsets.UTF_16)) {
        BacklightSchedule schedule = read(text, charset);
        assertThat(LongStream.of(-100, 0, 66_000, 66_732).mapToDouble(schedule::backlightAt))
            .containsExactly(1.0, 0.5, 0.5, 0.75);
        assertThat(schedule.adjustmentAt(0, DisplayProfile.DEFAULT).gain())
            .isCloseTo(Math.pow(2, 1 / 2.2), within(1e-9));
      }
    }
    assertThat(
            read(FILE.replace("compensated", "unchanged"), StandardCharsets.UTF_8)
                .adjustmentAt(0, DisplayProfile.DEFAULT)
                .gain())
        .isEqualTo(1);
  }

  @Test
  void roundingInTheFileDoesNotChangeADisplaysStep() throws IOException {
    StringBuilder text = new StringBuilder();
    BacklightSchedule.of(new long[] {0}, new double[] {130 / 255.0}, false).write(text);
    assertThat(
            read(text.toString(), StandardCharsets.UTF_8)
                .adjustmentAt(0, DisplayProfile.devices().get("nexus-9"))
                .backlight())
        .isEqualTo(130 / 255.0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "backlight 1|backlight 2|line 1: version '2'",
        "0.75|1.5|line 5: the backlight",
        "2,0.066|0,0.066|line 5: frames and times",
        "0.75|0,75|line 5: expected",
        "0.5|x|line 4: 'x'"
      })
  void namesTheLineAndTheCause(String from, String to, String message) {
    assertThatThrownBy(() -> read(FILE.replace(from, to), StandardCharsets.UTF_8))
        .isInstanceOf(GreenMetadataException.class)
        .hasMessageStartingWith(message);
  }
}
