package org.greenmetadata.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.greenmetadata.internal.Text;
import org.jspecify.annotations.Nullable;

/**
 * Writes maps, lists, streams, numbers, booleans and strings as JSON, in the form that all of this
 * project's results have. Fractions keep six decimals, infinity and NaN become null, and any other
 * object becomes the string that its {@code toString} gives. Thread-safe.
 */
public final class JsonText {
  private JsonText() {}

  /**
   * Builds a JSON object.
   *
   * @param namesAndValues a name, its value, the next name, and so on
   * @return a modifiable map that keeps this order
   * @throws IndexOutOfBoundsException if the last name has no value
   */
  public static Map<String, @Nullable Object> object(@Nullable Object... namesAndValues) {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    for (int i = 0; i < namesAndValues.length; i += 2) {
      fields.put(String.valueOf(namesAndValues[i]), namesAndValues[i + 1]);
    }
    return fields;
  }

  /**
   * Writes a value for people to read.
   *
   * @param value a map, list, stream or single value
   * @return indented JSON that ends with a line break
   */
  public static String pretty(Object value) {
    DefaultPrettyPrinter printer =
        new DefaultPrettyPrinter(
            Separators.createDefaultInstance()
                .withObjectFieldValueSpacing(Separators.Spacing.AFTER));
    printer.indentObjectsWith(new DefaultIndenter("  ", "\n"));
    return text(value, printer) + "\n";
  }

  /**
   * Writes a value for programs to read.
   *
   * @param value a map, list, stream or single value
   * @return JSON on one line, without optional spaces or a line break
   */
  public static String compact(Object value) {
    return text(value, null);
  }

  private static String text(Object value, @Nullable DefaultPrettyPrinter printer) {
    StringWriter text = new StringWriter();
    try (JsonGenerator out = new JsonFactory().createGenerator(text).setPrettyPrinter(printer)) {
      write(out, value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  static void write(JsonGenerator out, @Nullable Object value) throws IOException {
    if (value instanceof Map<?, ?> fields) {
      out.writeStartObject();
      for (Map.Entry<?, ?> field : fields.entrySet()) {
        out.writeFieldName(field.getKey().toString());
        write(out, field.getValue());
      }
      out.writeEndObject();
    } else if (value instanceof List<?> items) {
      write(out, items.stream());
    } else if (value instanceof Stream<?> items) {
      out.writeStartArray();
      for (Iterator<?> item = items.iterator(); item.hasNext(); ) {
        write(out, item.next());
      }
      out.writeEndArray();
    } else if (value == null
        || (value instanceof Number number && !Double.isFinite(number.doubleValue()))) {
      out.writeNull();
    } else if (value instanceof Integer || value instanceof Long) {
      out.writeNumber(((Number) value).longValue());
    } else if (value instanceof Number number) {
      out.writeNumber(Text.number(number.doubleValue()));
    } else if (value instanceof Boolean flag) {
      out.writeBoolean(flag);
    } else {
      out.writeString(value.toString());
    }
  }
}
