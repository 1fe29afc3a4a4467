package org.greenmetadata.generate;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.greenmetadata.DisplayLimits;
import org.greenmetadata.Variants;
import org.greenmetadata.floor.FloorMeasure;
import org.junit.jupiter.api.Test;

class GeneratorSettingsTest {
  private static final GeneratorSettings DEFAULT = GeneratorSettings.DEFAULT;

  @Test
  void theIdentityKeepsTheFormThatCachesAreNamedBy() {
    assertThat(DEFAULT.identity()).isEqualTo("[40, 35, 30, 25, 20][30][31]0.0/-1");
  }

  @Test
  void everyOptionChangesTheIdentity() {
    Map<String, GeneratorSettings> changed =
        Map.of(
            "withTargets", DEFAULT.withTargets(List.of(33)),
            // A measure changes the identity only by emptying the targets, so two measures look
            // alike.
            "withMeasure", DEFAULT.withMeasure(FloorMeasure.percentile(1)),
            "withVariants", DEFAULT.withVariants(Variants.of(new DisplayLimits(30, 99))),
            "withLookAhead", DEFAULT.withLookAhead(Duration.ZERO),
            "withKeptHighlights", DEFAULT.withKeptHighlights(50));

    assertThat(
            Stream.of(GeneratorSettings.class.getMethods())
                .map(method -> method.getName())
                .filter(name -> name.startsWith("with")))
        .as("a new option needs a row above, and a part in the identity")
        .containsExactlyInAnyOrderElementsOf(changed.keySet());
    assertThat(changed.values().stream().map(GeneratorSettings::identity))
        .doesNotHaveDuplicates()
        .doesNotContain(DEFAULT.identity());
  }
}
