package org.greenmetadata.toolkit;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A quick, seeded stand-in for fuzzing: with a few bytes of its input changed, each parser gives a
 * result or a {@code GreenMetadataException}. The inputs that real fuzzing has found are kept too.
 */
class MutationTest {
  @ParameterizedTest
  @ValueSource(
      strings = {"unit", "mp4", "ts", "mpd", "m3u8", "webm", "json", "backlight", "floors"})
  void changedBytesAreReadOrRefusedAndNeverCrashAParser(String parser) throws IOException {
    Random random = new Random(1);
    Set<Boolean> outcomes = new HashSet<>();
    for (byte[] seed : Parsers.seeds(parser)) {
      assertThat(Parsers.parses(parser, seed)).isTrue();
      for (int run = 0; run < 500; run++) {
        byte[] bytes =
            Arrays.copyOf(seed, run % 10 == 0 ? 1 + random.nextInt(seed.length) : seed.length);
        for (int change = random.nextInt(4); change >= 0; change--) {
          bytes[random.nextInt(bytes.length)] =
              (byte) new int[] {0, 1, 0x7F, 0xFF, '9', random.nextInt()}[random.nextInt(6)];
        }
        outcomes.add(Parsers.parses(parser, bytes));
      }
    }
    assertThat(outcomes).as("some inputs are read and some refused").containsOnly(true, false);
  }

  @Test
  void whatFuzzingFoundIsNowRefusedOrRead() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("src/test/resources/fuzzed"))) {
      for (Path file : files.toList()) {
        String[] name = file.getFileName().toString().split("-", -1);
        assertThat(Parsers.parses(name[0], Files.readAllBytes(file)))
            .as("%s", file)
            .isEqualTo(name[1].equals("read"));
      }
    }
  }
}
