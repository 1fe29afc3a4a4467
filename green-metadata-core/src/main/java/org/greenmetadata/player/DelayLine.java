package org.greenmetadata.player;

import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/** A queue that holds values back until their due time. Times are in microseconds. */
final class DelayLine<T> {
  private record Entry<T>(long dueAt, T value) {}

  private final ArrayDeque<Entry<T>> waiting = new ArrayDeque<>();

  /** Adds a value, and drops any waiting ones that are due at the same time or later. */
  void add(T value, long dueAt) {
    while (!waiting.isEmpty() && waiting.getLast().dueAt() >= dueAt) {
      waiting.removeLast();
    }
    waiting.add(new Entry<>(dueAt, value));
  }

  /** Removes the values that are due, and returns the newest of them, or null for none. */
  @Nullable T poll(long now) {
    T due = null;
    while (nextDueAt() <= now) {
      due = waiting.remove().value();
    }
    return due;
  }

  /** Returns when the next value is due, or {@link Long#MAX_VALUE} if the queue is empty. */
  long nextDueAt() {
    return waiting.isEmpty() ? Long.MAX_VALUE : waiting.element().dueAt();
  }

  boolean isEmpty() {
    return waiting.isEmpty();
  }

  void clear() {
    waiting.clear();
  }
}
