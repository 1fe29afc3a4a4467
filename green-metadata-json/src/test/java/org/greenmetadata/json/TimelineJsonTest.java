package org.greenmetadata.json;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.Timeline;
import org.greenmetadata.Variants;
import org.greenmetadata.testing.Timelines;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimelineJsonTest {
  private static String text(Timeline timeline) throws IOException {
    StringWriter out = new StringWriter();
    TimelineJson.write(timeline, out);
    return out.toString();
  }

  private static Timeline read(String text, Charset charset) throws IOException {
    return TimelineJson.read(new ByteArrayInputStream(text.getBytes(charset)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE"})
  void whatIsWrittenReadsBack(String charset) throws IOException {
    Timeline timeline =
        Timelines.over(
            Timelines.frames(-7, 1L << 33, 40),
            90_000,
            3,
            new Variants(List.of(1, 2), List.of(3, 4, 5)),
            2);
    assertThat(read(text(timeline), Charset.forName(charset))).isEqualTo(timeline);
  }

  @Test
  void anotherParserFindsEachSampleOnALineOfItsOwn() throws IOException {
    String text = text(Timelines.over(Timelines.frames(0, 1, 6), 25, 2));
    JsonNode second = new ObjectMapper().readTree(text).at("/samples/1");
    assertThat(second.at("/sets/0/window").toString()).isEqualTo("[9,200]");
    assertThat(new ObjectMapper().readTree(text.lines().toList().get(10))).isEqualTo(second);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "\"version\": 1|\"version\": 2|version 2 is unknown",
        "\"timescale\": 25|\"timescale\": 2.5|line 4: 'timescale' must be a whole number",
        "\"timescale\": 25|\"timescale\": NaN|token 'NaN' (at byte",
        "\"time\": 3|\"time\": 0|times must rise",
        "255,|256,|not 256",
        "\"targets\"|\"goals\"|unknown field 'goals'",
        "\"endTime\": 6|\"endTime\": 6,5|decimals take a point",
        "]}]}|]}|not valid JSON"
      })
  void badJsonNamesTheLineAndTheCause(String from, String to, String cause) throws IOException {
    String bad = text(Timelines.over(Timelines.frames(0, 1, 6), 25, 3)).replace(from, to);
    assertThatThrownBy(() -> read(bad, StandardCharsets.UTF_8))
        .isInstanceOf(GreenMetadataException.class)
        .hasMessageContainingAll("line ", cause);
  }
}
