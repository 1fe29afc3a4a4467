package org.greenmetadata.internal;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import org.greenmetadata.GreenMetadataException;

/** Reads text as editors and spreadsheets save it, and writes it the same in every locale. */
public final class Text {
  private static final Pattern DECIMAL =
      Pattern.compile("[+-]?(\\d+[.,]?\\d*|[.,]\\d+)([eE][+-]?\\d{1,3})?");
  private static final int MAX_NUMBER_CHARS = 40;
  private static final int MAX_QUOTED_CHARS = 40;

  private Text() {}

  /** Reads all of a stream, and refuses more than {@link Limits#MAX_TEXT_BYTES}. */
  public static byte[] readBytes(InputStream in) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    byte[] chunk = new byte[8192];
    for (int n = in.read(chunk); n >= 0; n = in.read(chunk)) {
      bytes.write(chunk, 0, n);
      if (bytes.size() > Limits.MAX_TEXT_BYTES) {
        throw tooLong();
      }
    }
    return bytes.toByteArray();
  }

  public static byte[] readBytes(Path file) throws IOException {
    if (Files.size(file) > Limits.MAX_TEXT_BYTES) {
      throw tooLong();
    }
    try (InputStream in = Files.newInputStream(file)) {
      return readBytes(in);
    }
  }

  private static GreenMetadataException tooLong() {
    return new GreenMetadataException(
        "a text file may have at most " + (Limits.MAX_TEXT_BYTES >> 20) + " MiB");
  }

  /** Decodes UTF-8 or UTF-16, with or without a byte-order mark, and drops the mark. */
  public static String decode(byte[] bytes) {
    String text = new String(bytes, charsetOf(bytes));
    return text.startsWith("\uFEFF") ? text.substring(1) : text;
  }

  private static Charset charsetOf(byte[] bytes) {
    if (bytes.length >= 2) {
      if (bytes[0] == 0 || (bytes[0] == (byte) 0xFE && bytes[1] == (byte) 0xFF)) {
        return StandardCharsets.UTF_16BE;
      }
      if (bytes[1] == 0 || (bytes[0] == (byte) 0xFF && bytes[1] == (byte) 0xFE)) {
        return StandardCharsets.UTF_16LE;
      }
    }
    return StandardCharsets.UTF_8;
  }

  /**
   * Parses a number with a decimal point or a decimal comma, or returns empty. A comma is never
   * taken for a thousands separator.
   */
  public static OptionalDouble parseDecimal(String text) {
    return text.length() <= MAX_NUMBER_CHARS && DECIMAL.matcher(text).matches()
        ? OptionalDouble.of(Double.parseDouble(text.replace(',', '.')))
        : OptionalDouble.empty();
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency.
  public static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }

  /** Formats a number with up to six decimals, without trailing zeros. */
  public static String number(double value) {
    if (Double.isNaN(value) || Math.abs(value) > 1e15) {
      return Double.toString(value);
    }
    BigDecimal rounded = BigDecimal.valueOf(value).setScale(6, RoundingMode.HALF_UP);
    return rounded.signum() == 0 ? "0" : rounded.stripTrailingZeros().toPlainString();
  }

  /** Quotes a piece of input for a message: short, and on one line. */
  public static String quote(String text) {
    return "'"
        + oneLine(
            text.length() > MAX_QUOTED_CHARS ? text.substring(0, MAX_QUOTED_CHARS) + "..." : text)
        + "'";
  }

  /** Replaces control characters, which could break a line or steer a terminal. */
  public static String oneLine(String text) {
    return text.replaceAll("[\\p{Cc}\\u2028\\u2029]", "?");
  }
}
