package org.greenmetadata.mpv;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import java.io.Closeable;
import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.greenmetadata.json.JsonText;
import org.jspecify.annotations.Nullable;

/**
 * A connection to mpv's JSON IPC socket, which sends commands and receives events. Not thread-safe,
 * except for {@link #wakeUp}.
 */
final class MpvConnection implements Closeable {
  private static final JsonFactory JSON = new JsonFactory();
  private static final int MAX_LINE = 1 << 20;

  /**
   * An event from mpv.
   *
   * @param kind the field {@code event}, such as {@code property-change}
   * @param name the property's name, for a property change
   * @param data the property's value or a message's arguments, made of doubles, strings, booleans,
   *     lists and maps
   */
  record Event(String kind, String name, @Nullable Object data) {}

  private final SocketChannel socket;
  private final Selector selector = Selector.open();
  private final ByteBuffer input = ByteBuffer.allocate(MAX_LINE);

  MpvConnection(Path path) throws IOException {
    try {
      socket = SocketChannel.open(UnixDomainSocketAddress.of(path));
    } catch (IOException e) {
      selector.close();
      throw e;
    }
    socket.configureBlocking(false).register(selector, SelectionKey.OP_READ);
  }

  /**
   * Connects as soon as mpv listens. Returns null if {@code running} turns false first, or after
   * about 20 seconds.
   */
  static @Nullable MpvConnection await(Path path, BooleanSupplier running)
      throws InterruptedException {
    for (int attempt = 0; attempt < 1000 && running.getAsBoolean(); attempt++) {
      try {
        return new MpvConnection(path);
      } catch (IOException notYet) {
        Thread.sleep(20);
      }
    }
    return null;
  }

  /**
   * Sends a command. If mpv has gone, the command is dropped and the next {@link #poll} returns
   * false.
   */
  void send(Object... command) {
    ByteBuffer line =
        StandardCharsets.UTF_8.encode(
            JsonText.compact(JsonText.object("command", List.of(command))) + "\n");
    try {
      while (line.hasRemaining()) {
        if (socket.write(line) == 0) {
          LockSupport.parkNanos(1_000_000);
        }
      }
    } catch (IOException gone) {
      return;
    }
  }

  /** Waits up to {@code millis} for events and passes them on. Returns false once mpv has gone. */
  boolean poll(long millis, Consumer<Event> events) throws IOException {
    selector.select(key -> {}, millis);
    try {
      if (socket.read(input) < 0) {
        return false;
      }
    } catch (IOException reset) {
      return false;
    }
    byte[] bytes = input.array();
    int start = 0;
    for (int at = 0; at < input.position(); at++) {
      if (bytes[at] == '\n') {
        parse(new String(bytes, start, at - start, StandardCharsets.UTF_8)).ifPresent(events);
        start = at + 1;
      }
    }
    // Keeps an incomplete line for the next poll, unless it fills the whole buffer.
    input.flip().position(start == 0 && input.limit() == MAX_LINE ? MAX_LINE : start).compact();
    return true;
  }

  /** Ends a wait in {@link #poll} early. Any thread may call it, also after the close. */
  void wakeUp() {
    selector.wakeup();
  }

  @Override
  public void close() throws IOException {
    try (socket) {
      selector.close();
    }
  }

  private static Optional<Event> parse(String line) throws IOException {
    Map<String, @Nullable Object> fields;
    try (JsonParser parser = JSON.createParser(line)) {
      parser.nextToken();
      fields = fields(parser);
    } catch (JsonProcessingException e) {
      return Optional.empty();
    }
    return fields.get("event") instanceof String kind
        ? Optional.of(
            new Event(
                kind,
                String.valueOf(fields.get("name")),
                fields.getOrDefault("data", fields.get("args"))))
        : Optional.empty();
  }

  private static Map<String, @Nullable Object> fields(JsonParser parser) throws IOException {
    Map<String, @Nullable Object> fields = new HashMap<>();
    while (parser.nextToken() == JsonToken.FIELD_NAME) {
      String name = parser.currentName();
      parser.nextToken();
      fields.put(name, value(parser));
    }
    return fields;
  }

  private static @Nullable Object value(JsonParser parser) throws IOException {
    JsonToken token = parser.currentToken();
    if (token == JsonToken.START_ARRAY) {
      List<@Nullable Object> items = new ArrayList<>();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        items.add(value(parser));
      }
      return items;
    }
    if (token == JsonToken.START_OBJECT) {
      return fields(parser);
    }
    if (token.isNumeric()) {
      return parser.getDoubleValue();
    }
    return token.isBoolean()
        ? (Object) parser.getBooleanValue()
        : token == JsonToken.VALUE_STRING ? parser.getText() : null;
  }
}
