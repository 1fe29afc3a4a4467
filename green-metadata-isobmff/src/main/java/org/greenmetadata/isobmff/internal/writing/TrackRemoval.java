package org.greenmetadata.isobmff.internal.writing;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.greenmetadata.isobmff.internal.boxes.Box;
import org.greenmetadata.isobmff.internal.reading.Movie;
import org.greenmetadata.isobmff.internal.reading.Track;
import org.greenmetadata.isobmff.internal.reading.TrackFragment;

/**
 * Adds the splices that remove tracks from an MP4 file: their trak boxes, fragments, index boxes
 * and sample data.
 */
final class TrackRemoval {
  private final Movie movie;
  private final Splices splices;
  private final Set<Integer> ids = new HashSet<>();
  private final Set<Box> deleted = new HashSet<>();

  TrackRemoval(Movie movie, Splices splices, List<Track> tracks) throws IOException {
    this.movie = movie;
    this.splices = splices;
    for (Track track : tracks) {
      ids.add(track.id());
      delete(track.trak);
    }
    if (!tracks.isEmpty()) {
      deleteSamples(tracks);
      deleteFragments();
      deleteIndexes();
    }
  }

  /** Returns whether a box is removed, by itself or with an ancestor. */
  boolean isDeleted(Box box) {
    return deleted.contains(box) || (box.parent != null && isDeleted(box.parent));
  }

  private void delete(Box box) {
    deleted.add(box);
    splices.delete(box);
  }

  private void deleteFragments() throws IOException {
    Set<Box> moofsWithOtherTracks = new HashSet<>();
    movie.fragments().stream()
        .filter(fragment -> !ids.contains(fragment.trackId))
        .forEach(fragment -> moofsWithOtherTracks.add(fragment.moof));
    for (TrackFragment fragment : movie.fragments()) {
      if (ids.contains(fragment.trackId) && !isDeleted(fragment.moof)) {
        delete(moofsWithOtherTracks.contains(fragment.moof) ? fragment.traf : fragment.moof);
      }
    }
  }

  private void deleteIndexes() throws IOException {
    List<Box> boxesStartingWithTrackId =
        new ArrayList<>(movie.mvex == null ? List.of() : movie.mvex.all("trex"));
    for (Box box : movie.topLevel()) {
      boxesStartingWithTrackId.addAll(
          box.type.equals("sidx")
              ? List.of(box)
              : box.type.equals("mfra") ? box.all("tfra") : List.of());
    }
    for (Box box : boxesStartingWithTrackId) {
      if (ids.contains((int) box.fields().full().u32())) {
        delete(box);
      }
    }
  }

  private void deleteSamples(List<Track> tracks) throws IOException {
    // Maps the file position where adjacent samples start to the position where they end.
    TreeMap<Long, Long> sampleRanges = new TreeMap<>();
    for (Track track : tracks) {
      if (track.isSelfContained()) {
        movie.forEachSample(
            track,
            true,
            sample -> {
              Map.Entry<Long, Long> before = sampleRanges.floorEntry(sample.position);
              long start =
                  before != null && before.getValue() >= sample.position
                      ? before.getKey()
                      : sample.position;
              sampleRanges.merge(start, sample.position + sample.size, Math::max);
            });
      }
    }
    for (Box box : movie.topLevel()) {
      if (!box.type.equals("mdat")) {
        continue;
      }
      for (Map.Entry<Long, Long> range :
          sampleRanges.subMap(box.payloadStart, box.end).entrySet()) {
        if (range.getKey() == box.payloadStart && range.getValue() == box.end) {
          delete(box);
        } else if (range.getValue() <= box.end) {
          splices.delete(box, range.getKey(), range.getValue());
        }
      }
    }
  }
}
