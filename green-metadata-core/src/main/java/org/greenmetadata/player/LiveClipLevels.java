package org.greenmetadata.player;

import java.util.ArrayDeque;
import java.util.Arrays;
import org.greenmetadata.ContrastWindow;
import org.greenmetadata.MetadataFormat;
import org.greenmetadata.Sample;
import org.greenmetadata.internal.Checks;
import org.greenmetadata.internal.Ticks;
import org.jspecify.annotations.Nullable;

/**
 * Supplies clip levels and contrast windows from a live feed, whose samples arrive during playback.
 * There is no look-ahead. A sample holds until the next one, or until the timeout has passed; the
 * clip level is then 255, which dims nothing. A <em>tier</em> is a quality that the player can ask
 * for, as {@link LevelChooser} numbers them.
 */
final class LiveClipLevels implements ClipLevelSource {
  /** Bounds the memory of a player that has paused while its feed goes on. */
  private static final int MAX_WAITING = 1 << 16;

  private final MetadataFormat format;
  private final LevelChooser chooser;
  private final long timeoutMicros;
  private final ArrayDeque<Entry> waiting = new ArrayDeque<>();
  private @Nullable Entry current;

  private static final class Entry {
    final long micros;
    final int[] clipLevelsByTier;
    final @Nullable ContrastWindow window;

    Entry(long micros, int[] clipLevelsByTier, @Nullable ContrastWindow window) {
      this.micros = micros;
      this.clipLevelsByTier = clipLevelsByTier;
      this.window = window;
    }
  }

  LiveClipLevels(MetadataFormat format, LevelChooser chooser, long timeoutMicros) {
    this.format = format;
    this.chooser = chooser;
    this.timeoutMicros = timeoutMicros;
  }

  void offer(Sample sample) {
    int variants = format.variants().size();
    Checks.range("the number of sets", sample.sets().size(), variants, variants);
    long micros = Ticks.toMicros(sample.time(), format.timescale());
    // After a seek back, the waiting samples belong to another part of the video.
    while (!waiting.isEmpty() && waiting.getLast().micros >= micros) {
      waiting.removeLast();
    }
    if (waiting.size() == MAX_WAITING) {
      waiting.removeFirst();
    }
    int[] clipLevelsByTier = new int[chooser.tierCount()];
    Arrays.setAll(clipLevelsByTier, tier -> chooser.clipLevel(sample, tier));
    waiting.add(new Entry(micros, clipLevelsByTier, chooser.window(sample)));
  }

  @Override
  public int clipLevel(int tier, long micros, boolean startsHold) {
    Entry entry = entryAt(micros);
    return entry == null ? 255 : entry.clipLevelsByTier[tier];
  }

  @Override
  public @Nullable ContrastWindow window(long micros) {
    Entry entry = entryAt(micros);
    return entry == null ? null : entry.window;
  }

  private @Nullable Entry entryAt(long micros) {
    while (!waiting.isEmpty() && waiting.getFirst().micros <= micros) {
      current = waiting.removeFirst();
    }
    return current != null && current.micros <= micros && micros - current.micros <= timeoutMicros
        ? current
        : null;
  }
}
