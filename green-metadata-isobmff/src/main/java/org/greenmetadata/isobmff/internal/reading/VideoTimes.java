package org.greenmetadata.isobmff.internal.reading;

import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.greenmetadata.internal.Limits;
import org.greenmetadata.internal.LongList;
import org.greenmetadata.internal.Ticks;
import org.greenmetadata.internal.carriage.FrameTimes;
import org.greenmetadata.isobmff.internal.boxes.Box;
import org.greenmetadata.isobmff.internal.boxes.Fields;

/**
 * Computes the presentation times of an MP4's video frames from its boxes alone. They equal the
 * times that decoding the video gives, and are in the video track's ticks.
 */
public final class VideoTimes {
  private VideoTimes() {}

  public static FrameTimes frames(Movie movie, Track video) throws IOException {
    LongList all = new LongList();
    long[] lastDuration = {1};
    long[] latest = {Long.MIN_VALUE};
    movie.forEachSample(
        video,
        false,
        sample -> {
          all.add(sample.time());
          if (sample.time() >= latest[0] && sample.duration > 0) {
            latest[0] = sample.time();
            lastDuration[0] = sample.duration;
          }
        });
    long[] times = all.toArray();
    Arrays.sort(times);
    boolean editsSelectFrames =
        movie.fragmentsOf(video).isEmpty()
            && video.edits().stream()
                .anyMatch(edit -> edit.mediaTime() >= 0 && edit.movieDuration() > 0);
    long shift = video.editShift(movie.timescale);
    long[] shown =
        editsSelectFrames
            ? edited(movie, video, times)
            : Arrays.stream(times).map(time -> time + shift).toArray();
    if (shown.length == 0) {
      throw video.trak.damaged("shows no picture");
    }
    return new FrameTimes(
        video.timescale(),
        shown,
        shown[(int) Math.min(samplesBeforeFirstKeyFrame(video), shown.length - 1)],
        shown[shown.length - 1] + lastDuration[0]);
  }

  private static long samplesBeforeFirstKeyFrame(Track video) throws IOException {
    Box keys = video.stbl.find("stss");
    if (keys == null) {
      return 0;
    }
    Fields fields = keys.fields().full();
    return fields.count(4) == 0 ? 0 : Math.max(0, fields.u32() - 1);
  }

  /** Returns the most negative composition offset in the fragments, or 0. */
  public static long lowestFragmentOffset(Movie movie, Track video) throws IOException {
    long[] lowest = {0};
    movie.forEachSample(
        video,
        false,
        sample ->
            lowest[0] =
                Math.min(lowest[0], sample.fragment == null ? 0 : sample.compositionOffset));
    return lowest[0];
  }

  /** Returns the moof boxes that hold the video, each with the time of its earliest frame. */
  public static Map<Box, Long> fragmentStarts(Movie movie, Track video) throws IOException {
    Map<Box, Long> starts = new LinkedHashMap<>();
    long shift = video.editShift(movie.timescale);
    movie.forEachSample(
        video,
        false,
        sample -> {
          if (sample.fragment != null) {
            starts.merge(sample.fragment.moof, sample.time() + shift, Math::min);
          }
        });
    return starts;
  }

  /** Returns the time of each fragment's earliest frame, by its moof's position in the file. */
  public static NavigableMap<Long, Long> fragmentStartsByPosition(Movie movie, Track video)
      throws IOException {
    NavigableMap<Long, Long> starts = new TreeMap<>();
    fragmentStarts(movie, video).forEach((moof, time) -> starts.put(moof.start, time));
    return starts;
  }

  /**
   * Applies the edit list to sorted composition times, and returns the times of the frames shown.
   */
  private static long[] edited(Movie movie, Track video, long[] times) throws IOException {
    LongList shown = new LongList();
    long timescale = video.timescale();
    long cursor = 0;
    for (Track.Edit edit : video.edits()) {
      long duration = Ticks.rescale(edit.movieDuration(), movie.timescale, timescale);
      int first =
          edit.mediaTime() < 0
              ? times.length
              : LongList.floorIndex(times, edit.mediaTime() - 1) + 1;
      for (int i = first; i < times.length && times[i] - edit.mediaTime() < duration; i++) {
        if (shown.size() == 0) {
          // If the first edit starts inside a frame, FFmpeg skips that frame and starts with the
          // next.
          cursor -= times[i] - edit.mediaTime();
        } else if (shown.size() >= Math.min(Limits.MAX_SAMPLES, movie.source.size())) {
          throw video.trak.damaged("shows more frames than the limit allows");
        }
        shown.add(cursor + times[i] - edit.mediaTime());
      }
      cursor += duration;
    }
    return shown.toArray();
  }
}
