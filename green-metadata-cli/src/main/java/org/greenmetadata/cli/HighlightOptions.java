package org.greenmetadata.cli;

import org.greenmetadata.generate.GeneratorSettings;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** The option {@code --keep-highlights}, which limits how much small bright areas may be dimmed. */
final class HighlightOptions {
  @Option(
      names = "--keep-highlights",
      paramLabel = "PERCENT",
      converter = Percentage.class,
      description =
          "At every level, the brightest thousandth of each frame keeps this much of its light. 50 costs little.")
  double percent;

  GeneratorSettings applyTo(GeneratorSettings settings) {
    return BadUsage.checking(() -> settings.withKeptHighlights(percent));
  }

  /**
   * Parses 50, 50% or 50,5. It refuses a value such as 0.5, which was probably meant as a share.
   */
  static final class Percentage implements CommandLine.ITypeConverter<Double> {
    @Override
    public Double convert(String text) {
      if (!text.matches("\\d{1,9}([.,]\\d+)?%?")) {
        throw new CommandLine.TypeConversionException("'" + text + "' is not a percentage");
      }
      double percent = Double.parseDouble(text.replace("%", "").replace(',', '.'));
      if (percent > 0 && percent < 1) {
        throw new CommandLine.TypeConversionException("it is a percentage, so half is 50");
      }
      return percent;
    }
  }
}
