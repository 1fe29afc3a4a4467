package org.greenmetadata.ffmpeg;

import java.util.List;
import org.greenmetadata.Transfer;

/**
 * What a container says of a video.
 *
 * @param id the video's track ID, PID or position
 * @param videoIds those of all its videos, as far as they are known
 * @param frameDuration in ticks, or 0 if unknown
 * @param pixelAspectRatio 0 if unknown
 * @param transfer SDR unless it says otherwise
 * @param doubtFrom the time from which players disagree on when pictures are shown
 * @param broadcast whether timestamps may be sparse, wrap and restart
 */
record VideoStreamInfo(
    int id,
    List<Integer> videoIds,
    int codecId,
    long timescale,
    long frameDuration,
    double pixelAspectRatio,
    int rotationDegrees,
    Crop crop,
    Transfer transfer,
    long ambiguousFrom,
    boolean broadcast) {
  /** The pixels that the container hides on each side. */
  record Crop(int top, int bottom, int left, int right) {
    static final Crop NONE = new Crop(0, 0, 0, 0);
  }
}
