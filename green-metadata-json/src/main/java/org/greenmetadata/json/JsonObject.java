package org.greenmetadata.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.internal.Limits;
import org.greenmetadata.internal.Text;
import org.jspecify.annotations.Nullable;

/**
 * A parsed JSON object from a file that a user may have edited, with typed getters whose errors
 * name the line. Field names match in any case, comments and trailing commas are allowed, and a
 * null field counts as absent.
 */
final class JsonObject {
  /**
   * The most values in the root object, or in one element of a streamed array. It bounds memory.
   */
  private static final int MAX_VALUES = 200_000;

  private static final String NOT_UNICODE =
      "the text is in a legacy code page; save the file as UTF-8";

  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_TRAILING_COMMA)
          .disable(StreamReadFeature.AUTO_CLOSE_SOURCE)
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(Limits.MAX_NESTING)
                  .maxStringLength(1 << 16)
                  .maxNumberLength(64)
                  .build())
          .build();

  /** Receives the elements of a streamed array, one at a time. */
  interface Elements {
    void accept(JsonObject element) throws GreenMetadataException;
  }

  private final Map<String, Object> fields = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private final Map<String, JsonLocation> places = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private final JsonLocation location;

  /** The values read so far that count towards this object's {@link #MAX_VALUES}. */
  private int valueCount;

  private JsonObject(JsonParser parser) {
    this.location = parser.currentTokenLocation();
  }

  static JsonObject read(InputStream in) throws IOException {
    return read(in, "", element -> {});
  }

  /**
   * Reads a file's root object. The elements of the array named {@code streamed} are passed to
   * {@code elements} and not kept, so that a long timeline never exists as a tree.
   */
  static JsonObject read(InputStream in, String streamed, Elements elements) throws IOException {
    try (JsonParser parser = FACTORY.createParser(in)) {
      try {
        if (parser.nextToken() != JsonToken.START_OBJECT) {
          throw at(parser.currentLocation(), "expected a JSON object");
        }
        JsonObject root = new JsonObject(parser);
        root.readFields(parser, root, streamed, elements);
        if (parser.nextToken() != null) {
          throw at(parser.currentLocation(), "there is more after the JSON object");
        }
        return root;
      } catch (JsonProcessingException e) {
        if (e.getOriginalMessage().contains("Invalid UTF-8")) {
          throw at(parser.currentLocation(), NOT_UNICODE);
        }
        String cause =
            e.getOriginalMessage()
                .replaceAll(
                    "(?s) ?\\(?(start marker|for root|from `|for Array|for Object|: enable `).*",
                    "");
        throw at(
            parser.currentLocation(),
            "not valid JSON: "
                + cause
                + (cause.contains("double-quote to start") ? "; decimals take a point" : ""));
      }
    } catch (CharConversionException e) {
      throw new GreenMetadataException(NOT_UNICODE);
    }
  }

  /** Checks the fields "format" and "version", if they are present. */
  void checkFormat(String name) throws GreenMetadataException {
    checkFormat(name, 1);
  }

  void checkFormat(String name, int newestVersion) throws GreenMetadataException {
    String format = has("format") ? text("format") : name;
    if (!format.equalsIgnoreCase(name)) {
      throw error("the format is " + Text.quote(format) + ", not '" + name + "'");
    }
    if (has("version") && (whole("version") < 1 || whole("version") > newestVersion)) {
      throw error(
          "version "
              + whole("version")
              + " is unknown; this release reads "
              + (newestVersion == 1 ? "version 1" : "versions 1 to " + newestVersion));
    }
  }

  /** Refuses any field but these, so that a misspelt one is never ignored. */
  void allowOnly(String... names) throws GreenMetadataException {
    for (String name : fields.keySet()) {
      if (Stream.of(names).noneMatch(name::equalsIgnoreCase)) {
        throw at(
            places.getOrDefault(name, location),
            "unknown field " + Text.quote(name) + "; expected " + String.join(", ", names));
      }
    }
  }

  boolean has(String name) {
    return fields.containsKey(name);
  }

  String text(String name) throws GreenMetadataException {
    return as(name, get(name), String.class, "text").trim();
  }

  double number(String name) throws GreenMetadataException {
    return number(name, get(name));
  }

  double number(String name, double otherwise) throws GreenMetadataException {
    return has(name) ? number(name) : otherwise;
  }

  double number(String name, Object value) throws GreenMetadataException {
    return as(name, value, Number.class, "a number").doubleValue();
  }

  /** Returns a whole number that may exceed an {@code int}. */
  long whole(String name) throws GreenMetadataException {
    return whole(name, get(name));
  }

  int integer(String name, int otherwise) throws GreenMetadataException {
    return has(name) ? integer(name, get(name)) : otherwise;
  }

  int integer(String name, Object value) throws GreenMetadataException {
    long whole = whole(name, value);
    if (whole != (int) whole) {
      throw errorIn(name, "is out of range: " + whole);
    }
    return (int) whole;
  }

  List<Integer> integers(String name) throws GreenMetadataException {
    List<Integer> integers = new ArrayList<>();
    for (Object value : list(name)) {
      integers.add(integer(name, value));
    }
    return integers;
  }

  List<JsonObject> objects(String name) throws GreenMetadataException {
    List<JsonObject> objects = new ArrayList<>();
    for (Object value : list(name)) {
      objects.add(as(name, value, JsonObject.class, "a list of objects"));
    }
    return objects;
  }

  JsonObject object(String name) throws GreenMetadataException {
    return as(name, get(name), JsonObject.class, "an object");
  }

  List<?> list(String name) throws GreenMetadataException {
    return as(name, get(name), List.class, "a list");
  }

  GreenMetadataException error(@Nullable String problem) {
    return at(location, String.valueOf(problem));
  }

  private GreenMetadataException errorIn(String name, String problem) {
    return at(places.getOrDefault(name, location), "'" + name + "' " + problem);
  }

  private long whole(String name, Object value) throws GreenMetadataException {
    double number = number(name, value);
    if (!(value instanceof Long) && (number != Math.rint(number) || Math.abs(number) > 1e15)) {
      throw errorIn(name, "must be a whole number, not " + Text.number(number));
    }
    return ((Number) value).longValue();
  }

  private Object get(String name) throws GreenMetadataException {
    Object value = fields.get(name);
    if (value == null) {
      throw error("the field '" + name + "' is missing");
    }
    return value;
  }

  private <T> T as(String name, Object value, Class<T> type, String expected)
      throws GreenMetadataException {
    if (!type.isInstance(value)) {
      throw errorIn(
          name,
          "must be "
              + expected
              + (value instanceof String text ? ", not the text " + Text.quote(text) : ""));
    }
    return type.cast(value);
  }

  private static GreenMetadataException at(JsonLocation location, String problem) {
    String reason = "line " + location.getLineNr() + ": " + problem;
    return location.getByteOffset() < 0
        ? new GreenMetadataException(reason)
        : new GreenMetadataException(reason, location.getByteOffset());
  }

  /** Reads this object's fields. Their values count towards the limit of {@code owner}. */
  private void readFields(JsonParser parser, JsonObject owner, String streamed, Elements elements)
      throws IOException {
    while (parser.nextToken() == JsonToken.FIELD_NAME) {
      String name = parser.currentName().trim();
      JsonLocation place = parser.currentTokenLocation();
      JsonToken token = parser.nextToken();
      if (token != JsonToken.VALUE_NULL) {
        places.put(name, place);
      }
      boolean streams =
          token == JsonToken.START_ARRAY && !streamed.isEmpty() && name.equalsIgnoreCase(streamed);
      while (streams && parser.nextToken() != JsonToken.END_ARRAY) {
        // Each element is read through an empty owner, so that it has its own limit of values.
        JsonObject elementOwner = new JsonObject(parser);
        elements.accept(
            elementOwner.as(
                name, elementOwner.readValue(parser), JsonObject.class, "a list of objects"));
      }
      if (token != JsonToken.VALUE_NULL
          && fields.put(name, streams ? List.of() : owner.readValue(parser)) != null) {
        throw at(parser.currentLocation(), "the field " + Text.quote(name) + " is given twice");
      }
    }
  }

  private Object readValue(JsonParser parser) throws IOException {
    if (++valueCount > MAX_VALUES) {
      throw at(parser.currentLocation(), "more than " + MAX_VALUES + " values in one object");
    }
    JsonToken token = parser.currentToken();
    if (token == JsonToken.START_OBJECT) {
      JsonObject object = new JsonObject(parser);
      object.readFields(parser, this, "", element -> {});
      return object;
    }
    if (token == JsonToken.START_ARRAY) {
      List<Object> items = new ArrayList<>();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        items.add(readValue(parser));
      }
      return items;
    }
    if (token == JsonToken.VALUE_NUMBER_INT) {
      return parser.getLongValue();
    }
    return token == JsonToken.VALUE_NUMBER_FLOAT
        ? (Object) parser.getDoubleValue()
        : parser.getText();
  }
}
