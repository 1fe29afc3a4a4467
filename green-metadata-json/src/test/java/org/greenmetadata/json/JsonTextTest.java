package org.greenmetadata.json;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class JsonTextTest {
  @Test
  void stringsStayStringsAndInfinityBecomesNull() {
    assertThat(
            JsonText.compact(
                JsonText.object(
                    "a\"",
                    List.of(1L << 60, 1 / 3.0, 2.0, Double.POSITIVE_INFINITY, true),
                    "b",
                    "\n\\")))
        .isEqualTo("{\"a\\\"\":[1152921504606846976,0.333333,2,null,true],\"b\":\"\\n\\\\\"}");
  }
}
