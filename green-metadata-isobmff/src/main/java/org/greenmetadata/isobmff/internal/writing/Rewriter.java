package org.greenmetadata.isobmff.internal.writing;

import java.io.IOException;
import java.nio.channels.WritableByteChannel;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.internal.Ticks;
import org.greenmetadata.isobmff.internal.boxes.Box;
import org.greenmetadata.isobmff.internal.boxes.Fields;
import org.greenmetadata.isobmff.internal.reading.Movie;
import org.greenmetadata.isobmff.internal.reading.SampleTable;
import org.greenmetadata.isobmff.internal.reading.Track;
import org.greenmetadata.isobmff.internal.reading.TrackFragment;
import org.greenmetadata.isobmff.internal.reading.VideoTimes;
import org.jspecify.annotations.Nullable;

/**
 * Writes a copy of an MP4 file with some tracks removed and at most one metadata track added. All
 * other bytes are copied, and only sizes and offsets are corrected.
 */
public final class Rewriter {
  private final Movie movie;
  private final Splices splices = new Splices();
  private final TrackRemoval removal;

  private long highestId;

  /** The inserted mdat box with the samples that the new track's tables list; null if none. */
  private Splices.@Nullable Splice mdat;

  public Rewriter(Movie movie, List<Track> removed) throws IOException {
    this.movie = movie;

    this.removal = new TrackRemoval(movie, splices, removed);
    this.highestId =
        highestId(movie.tracks().stream().filter(track -> !removal.isDeleted(track.trak)));
  }

  /**
   * Checks the boxes that adding a track would have to parse, and throws if they are damaged.
   * Nothing is written.
   */
  public static void check(Movie movie, Track video) throws IOException {

    VideoTimes.frames(movie, video);
    Rewriter rewriter = new Rewriter(movie, movie.greenTracks(OptionalInt.of(video.id())));
    new OffsetPatches(movie, rewriter.splices, rewriter.removal).add();
  }

  /**
   * Adds a metadata track that describes a video. Its samples go where the video's are: into the
   * sample tables, into fragments, or both.
   */
  public void add(TrackData data, Track video) throws IOException {
    if (++highestId >= 0xFFFF_FFFFL) {
      throw movie.moov.damaged("has no track ID left");
    }
    int id = (int) highestId;
    NavigableMap<Long, Box> fragments = fragmentsByStart(data, video);
    TrackData inTables =
        data.slice(data.times[0], fragments.isEmpty() ? data.end : fragments.firstKey());
    NewTrack track = new NewTrack(id, OptionalInt.of(video.id()), data, inTables, movie.timescale);
    if (movie.mvex != null) {
      splices.insert(movie.mvex, afterLast(movie.mvex, "trex"), NewBoxes.trex(id));
    }
    addToMoov(track);
    addMdat(inTables);
    Map<Box, Box> mdatAfter = mdatAfterEachMoof();
    Map<Box, TrackFragment.Base> bases = new HashMap<>();
    movie.fragmentsOf(video).forEach(fragment -> bases.put(fragment.moof, fragment.baseKind));
    // FFmpeg delays a track's fragments by the track's most negative composition offset. Giving
    // this track the video's offset makes FFmpeg delay both alike, and changes nothing in other
    // readers.
    long lowestOffset =
        Ticks.rescale(
            VideoTimes.lowestFragmentOffset(movie, video), video.timescale(), data.timescale);
    if (lowestOffset < Integer.MIN_VALUE) {
      throw video.trak.damaged("has a composition offset too large for the metadata's timescale");
    }
    int compositionOffset = (int) lowestOffset;
    for (Map.Entry<Long, Box> fragment : fragments.entrySet()) {
      Long next = fragments.higherKey(fragment.getKey());
      TrackData part = data.slice(fragment.getKey(), next == null ? data.end : next);
      NewBoxes.Run run =
          new NewBoxes.Run(
              id, part, part.times[0] - track.origin - compositionOffset, compositionOffset);
      Box moof = fragment.getValue();
      addRun(run, moof, mdatAfter.get(moof), Objects.requireNonNull(bases.get(moof)));
    }
  }

  public void writeTo(WritableByteChannel out) throws IOException {
    splices.patch(movie.moov.require("mvhd"), this::updateNextTrackId);
    new OffsetPatches(movie, splices, removal).add();
    splices.writeTo(movie.source, out);
  }

  /**
   * Updates next_track_ID, but only if it was the highest ID plus one. Any other value is kept, so
   * that stripping the track restores the original file.
   */
  private void updateNextTrackId(Fields mvhd) throws GreenMetadataException {
    mvhd.skip("creation_time", mvhd.timeOrOffsetSize())
        .skip("modification_time", mvhd.timeOrOffsetSize())
        .skip("timescale", 4)
        .skip("duration", mvhd.timeOrOffsetSize())
        .skip("rate", 4)
        .skip("volume", 2)
        .skip("reserved", 10)
        .skip("matrix", 36)
        .skip("pre_defined", 24);
    long nextTrackId = mvhd.u32();
    if (nextTrackId == highestId(movie.tracks().stream()) + 1) {
      mvhd.replace(4, Math.min(highestId + 1, 0xFFFF_FFFFL));
    }
  }

  private static long highestId(Stream<Track> tracks) {
    return tracks.mapToLong(track -> track.id() & 0xFFFF_FFFFL).max().orElse(0);
  }

  /**
   * Returns the moof boxes that get a part of the metadata, by the time at which their part starts.
   */
  private NavigableMap<Long, Box> fragmentsByStart(TrackData data, Track video) throws IOException {
    TreeMap<Long, Box> fragments = new TreeMap<>();
    boolean onlyFragments = !SampleTable.hasSamples(video);
    long timescale = video.timescale();
    for (Map.Entry<Box, Long> entry : VideoTimes.fragmentStarts(movie, video).entrySet()) {
      long start =
          Math.max(data.times[0], Ticks.rescale(entry.getValue(), timescale, data.timescale));
      start = fragments.isEmpty() && onlyFragments ? data.times[0] : start;
      if (start < data.end && (fragments.isEmpty() || start > fragments.lastKey())) {
        fragments.put(start, entry.getKey());
      }
    }
    return fragments;
  }

  private void addToMoov(NewTrack track) throws IOException {
    boolean wide = movie.moov.end > Integer.MAX_VALUE;
    // The trak goes last, so that cover art keeps its stream number in FFmpeg. In a fragmented file
    // it goes after the last trak instead, because mvex should follow all tracks.
    List<Box> children = movie.moov.children();
    long at =
        movie.mvex == null ? children.get(children.size() - 1).end : afterLast(movie.moov, "trak");
    splices.replace(
        movie.moov,
        at,
        at,
        track.trak(0, wide).length,
        () -> track.trak(mdat == null ? 0 : mdat.newStart() + 8, wide));
  }

  /**
   * Puts the new mdat between moov and the media, so that a moov box at either end of the file, and
   * any data appended after the last box, stay at their end of the file.
   */
  private void addMdat(TrackData inTables) throws IOException {
    if (!inTables.isEmpty()) {
      boolean moovLast =
          movie.topLevel().stream()
              .anyMatch(box -> box.type.equals("mdat") && box.start < movie.moov.start);
      mdat =
          splices.insert(
              null,
              moovLast ? movie.moov.start : movie.moov.end,
              NewBoxes.box("mdat", inTables.payload()));
    }
  }

  /**
   * Adds one fragment's metadata, with the same kind of base data offset as the video's traf has.
   */
  private void addRun(NewBoxes.Run run, Box moof, @Nullable Box videoMdat, TrackFragment.Base base)
      throws IOException {
    if (base != TrackFragment.Base.IMPLIED) {
      addToFragment(run, moof, videoMdat, base);
    } else if (videoMdat == null || videoMdat.openEnded || videoMdat.missing > 0) {
      // A moof of its own cannot be put after a missing, open-ended or cut-off mdat.
      addToFragment(run, moof, videoMdat, TrackFragment.Base.EXPLICIT);
    } else {
      // Readers agree on an implied base only for a moof's first traf, so the metadata gets a moof
      // of its own.
      long sequenceNumber = moof.require("mfhd").fields().full().u32();
      splices.insert(null, videoMdat.end, NewBoxes.fragment(run, base, sequenceNumber));
    }
  }

  private void addToFragment(
      NewBoxes.Run run, Box moof, @Nullable Box videoMdat, TrackFragment.Base base)
      throws IOException {
    TrackData part = run.data();
    // The traf holds the offset of the samples, whose splice is added only below.
    Splices.Splice[] data = new Splices.Splice[1];
    int header = videoMdat == null ? 8 : 0;
    long at = afterLast(moof, "traf");
    splices.replace(
        moof,
        at,
        at,
        NewBoxes.traf(run, base, 0, 0).length,
        () -> {
          long offset = data[0].newStart() + header - splices.moved(moof.start);
          if (offset > Integer.MAX_VALUE) {
            throw moof.damaged("is too far from its data");
          }
          return NewBoxes.traf(run, base, splices.moved(moof.start), (int) offset);
        });
    data[0] =
        videoMdat == null
            ? splices.insert(null, moof.end, NewBoxes.box("mdat", part.payload()))
            : splices.insert(videoMdat, videoMdat.payloadStart, part.payload());
  }

  private Map<Box, Box> mdatAfterEachMoof() throws IOException {
    Map<Box, Box> mdats = new HashMap<>();
    Box moof = null;
    for (Box box : movie.topLevel()) {
      if (box.type.equals("moof")) {
        moof = box;
      } else if (moof != null && box.type.equals("mdat") && !removal.isDeleted(box)) {
        mdats.putIfAbsent(moof, box);
      }
    }
    return mdats;
  }

  private static long afterLast(Box parent, String type) throws IOException {
    List<Box> boxes = parent.all(type);
    return boxes.isEmpty() ? parent.payloadStart : boxes.get(boxes.size() - 1).end;
  }
}
