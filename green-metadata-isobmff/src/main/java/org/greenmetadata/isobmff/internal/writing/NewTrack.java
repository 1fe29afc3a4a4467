package org.greenmetadata.isobmff.internal.writing;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import org.greenmetadata.internal.Ticks;
import org.greenmetadata.isobmff.internal.boxes.GreenBoxes;
import org.greenmetadata.isobmff.internal.reading.Track;

/**
 * Builds the trak box of a new metadata track, with the edit list that makes its samples start at
 * the right presentation time.
 */
final class NewTrack {
  private final int id;
  private final OptionalInt describedId;
  private final TrackData inTables;
  private final List<Track.Edit> edits = new ArrayList<>();

  /** When the samples in the sample tables end, in the movie's ticks. */
  private final long duration;

  /** The part of the start time that the empty edit cannot express, in the track's ticks. */
  private final long firstCompositionOffset;

  /** The presentation time of media time 0, in the track's ticks. */
  final long origin;

  /**
   * Creates the track.
   *
   * @param describedId the video that the track describes, if it is in the same file
   * @param inTables the first part of {@code all}, which goes into the sample tables; fragments
   *     hold the rest
   */
  NewTrack(
      int id, OptionalInt describedId, TrackData all, TrackData inTables, long movieTimescale) {
    this.id = id;
    this.describedId = describedId;
    this.inTables = inTables;
    long start = all.times[0];
    // Sample tables start at time 0, so a later start needs an empty edit. The movie's ticks may be
    // too coarse for that edit; a composition offset on the first sample makes up the rest.
    long emptyEditDuration =
        start > 0 && !inTables.isEmpty()
            ? Ticks.rescaleDown(start, all.timescale, movieTimescale)
            : 0;
    origin = Math.min(start, Ticks.rescale(emptyEditDuration, movieTimescale, all.timescale));
    firstCompositionOffset = inTables.isEmpty() ? 0 : start - origin;
    long mediaEditDuration =
        Math.max(0, Ticks.rescaleUp(all.end, all.timescale, movieTimescale) - emptyEditDuration);
    duration =
        inTables.isEmpty()
            ? 0
            : Math.max(0, Ticks.rescaleUp(inTables.end, all.timescale, movieTimescale));
    if (emptyEditDuration > 0) {
      edits.add(new Track.Edit(emptyEditDuration, -1, true));
    }
    if (emptyEditDuration > 0 || origin < 0) {
      edits.add(
          new Track.Edit(inTables.isEmpty() ? 0 : mediaEditDuration, Math.max(0, -origin), true));
    }
  }

  long duration() {
    return duration;
  }

  byte[] trak(long chunkOffset, boolean wideOffset) throws IOException {
    byte[] none = {};
    return NewBoxes.box(
        "trak",
        NewBoxes.tkhd(id, duration),
        describedId.isPresent() ? NewBoxes.tref(describedId.getAsInt()) : none,
        edits.isEmpty() ? none : NewBoxes.edts(edits),
        NewBoxes.mdia(
            inTables.timescale,
            inTables.isEmpty() ? 0 : inTables.end - origin,
            NewBoxes.stbl(inTables, firstCompositionOffset, chunkOffset, wideOffset)),
        inTables.targetsNote == null
            ? none
            : NewBoxes.box("udta", NewBoxes.box(GreenBoxes.TARGETS_NOTE, inTables.targetsNote)));
  }
}
