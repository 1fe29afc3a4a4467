package org.greenmetadata.ts.internal.writing;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Comparator;
import java.util.Optional;
import java.util.PriorityQueue;
import org.greenmetadata.MetadataFormat;
import org.greenmetadata.Sample;
import org.greenmetadata.internal.Checks;
import org.greenmetadata.internal.Ticks;
import org.greenmetadata.internal.carriage.TargetsNote;
import org.greenmetadata.ts.internal.packets.GreenSyntax;
import org.greenmetadata.ts.internal.packets.Timestamps;
import org.jspecify.annotations.Nullable;

/**
 * Decides which Green Metadata sections a transport stream gets. It matches samples to the pictures
 * that pass, and queues a section with the picture's PTS where the values change, where an HLS
 * segment starts, and otherwise every half second. Its own times are in 90 kHz ticks on the
 * continuous clock, which runs on where timestamps wrap or restart.
 */
public final class SectionPlanner {
  private static final long REPEAT_TICKS = Timestamps.TIMESCALE / 2;

  /** More pictures than any codec reorders; it bounds memory if timestamps are nonsense. */
  private static final int MAX_WAITING = 4096;

  /**
   * A section with its time on the continuous clock; it may not precede packet {@code firstIndex}.
   */
  static final class Section {
    final long time;
    final long firstIndex;
    final byte[] bytes;

    /** Whether it goes out before the first picture of a segment. */
    boolean opensSegment;

    Section(long time, long firstIndex, byte[] bytes) {
      this.time = time;
      this.firstIndex = firstIndex;
      this.bytes = bytes;
    }
  }

  /** An HLS segment: the time of its first section, and the index of its first packet. */
  private record SegmentStart(long time, long firstIndex) {}

  private record Picture(long time, long pts, long firstIndex) {}

  final MetadataFormat format;
  final ArrayDeque<Section> ready = new ArrayDeque<>();

  /** How many ticks after its picture a live generator's sample may arrive. */
  final long sampleDelay;

  private final ArrayDeque<Sample> samples = new ArrayDeque<>();
  private final PriorityQueue<Picture> pictures =
      new PriorityQueue<>(Comparator.comparingLong(Picture::time));
  private int levelCount = MetadataFormat.DEFAULT_TARGETS.size();
  private long lastAdded = Long.MIN_VALUE;
  private long end = Long.MAX_VALUE;

  /** A multiple of 2^33 that turns a sample's time into its picture's; null until both are seen. */
  private @Nullable Long wrapOffset;

  private @Nullable Sample inForce;
  private @Nullable Picture previous;

  /** The picture from whose PTS the last section's PTS was derived. */
  private @Nullable Picture lastReference;

  private long lastPlanned = Long.MIN_VALUE;
  private final ArrayDeque<SegmentStart> segmentStarts = new ArrayDeque<>();
  private long segmentIndex;

  public SectionPlanner(MetadataFormat format, Duration sampleDelay) {
    this.format = format;
    this.sampleDelay = Ticks.rescaleUp(sampleDelay.toMillis(), 1000, Timestamps.TIMESCALE);
  }

  /** Queues the next sample, whose time is in the format's ticks. */
  public void add(Sample sample) {
    Checks.range(
        "the number of sets",
        sample.sets().size(),
        format.variants().size(),
        format.variants().size());
    if (Ticks.check(sample.time(), format.timescale()) <= lastAdded) {
      throw new IllegalArgumentException(
          "times must rise, but " + sample.time() + " follows " + lastAdded);
    }
    lastAdded = sample.time();
    levelCount = sample.sets().get(0).levelCount();
    samples.add(sample);
  }

  /** Plans no sections for pictures from this time on, in the format's ticks. */
  public void endAt(long time) {
    end = ticks(time);
  }

  Optional<byte[]> targetsNote() {
    return TargetsNote.encode(format.targets(), levelCount);
  }

  /**
   * Starts a segment at packet {@code firstIndex}: the first picture from {@code time} on gets a
   * section, and neither it nor any later section may go out before that packet.
   */
  void openSegment(long time, long firstIndex) {
    segmentStarts.add(new SegmentStart(time, firstIndex));
  }

  /** Returns how long before its PTS a section must be complete. */
  long lead() {
    return Math.max(100, Collections.max(format.variants().intervalsMillis()))
        * Timestamps.TIMESCALE
        / 1000;
  }

  /**
   * Takes the next picture in decoding order. Its section may not precede packet {@code
   * firstIndex}, which follows the latest restart of the timestamps.
   */
  void picture(long time, long pts, long firstIndex, long decodingTime) {
    pictures.add(new Picture(time, pts, firstIndex));
    // No picture to come is shown before the present decoding time.
    planUpTo(decodingTime - sampleDelay);
  }

  /**
   * Plans all remaining sections. The last pictures may have no PTS, so their samples get one that
   * is counted on from an earlier picture.
   */
  void finish(long videoEnd) {
    planUpTo(Long.MAX_VALUE);
    // Prefer the timeline's end, because videoEnd is only estimated from the last timestamps.
    long last = end == Long.MAX_VALUE || wrapOffset == null ? videoEnd : end + wrapOffset;
    while (previous != null && wrapOffset != null && !samples.isEmpty()) {
      Sample sample = samples.remove();
      long time = ticks(sample.time()) + wrapOffset;
      if (time > lastPlanned && time < Math.min(last, videoEnd + Timestamps.TIMESCALE)) {
        send(sample, time, previous);
      }
    }
  }

  /** Plans the sections of the waiting pictures that are shown up to a time. */
  void planUpTo(long time) {
    while (!pictures.isEmpty()
        && (pictures.element().time() <= time || pictures.size() > MAX_WAITING)) {
      Picture picture = pictures.remove();
      if (wrapOffset == null && !samples.isEmpty()) {
        // Samples and pictures may count from different sides of a wrap.
        long distance = picture.time() - ticks(samples.element().time());
        wrapOffset = distance - Timestamps.signed(distance);
      }
      if (wrapOffset != null && picture.time() > lastPlanned && picture.time() - wrapOffset < end) {
        plan(picture, wrapOffset);
      }
      previous = picture;
    }
  }

  private void plan(Picture picture, long shift) {
    Sample before = inForce;
    // One tick of slack, for times that were rounded into 90 kHz.
    while (!samples.isEmpty() && ticks(samples.element().time()) + shift <= picture.time() + 1) {
      inForce = samples.remove();
      long time = ticks(inForce.time()) + shift;
      // A picture need not have a PTS, so a sample between two timed ones keeps its own time.
      if (previous != null && time > previous.time() + 1 && time < picture.time() - 1) {
        send(inForce, time, previous);
        before = inForce;
      }
    }
    boolean opens = false;
    while (!segmentStarts.isEmpty() && segmentStarts.element().time() <= picture.time()) {
      segmentIndex = segmentStarts.remove().firstIndex();
      opens = true;
    }
    if (inForce != null
        && (opens
            || before == null
            || !before.sets().equals(inForce.sets())
            || picture.time() - lastPlanned >= REPEAT_TICKS)) {
      send(inForce, picture.time(), picture);
      ready.getLast().opensSegment = opens;
    }
  }

  private void send(Sample sample, long time, Picture picture) {
    // Reordered pictures from both sides of a restart can alternate. Once a section has used the
    // new timestamps, a reader takes every later PTS as new, so later sections must use them too.
    Picture reference =
        lastReference != null && lastReference.firstIndex() > picture.firstIndex()
            ? lastReference
            : picture;
    lastReference = reference;
    ready.add(
        new Section(
            time,
            Math.max(segmentIndex, reference.firstIndex()),
            GreenSyntax.encodeSection(sample.withTime(reference.pts() + time - reference.time()))));
    lastPlanned = time;
  }

  private long ticks(long time) {
    return Ticks.rescale(time, format.timescale(), Timestamps.TIMESCALE);
  }
}
