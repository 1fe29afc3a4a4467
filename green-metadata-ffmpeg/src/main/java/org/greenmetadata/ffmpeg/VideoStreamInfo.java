package org.greenmetadata.ffmpeg;

import java.util.List;
import org.greenmetadata.Transfer;

/**
 * What a container's headers say about one of its videos.
 *
 * @param id the video's track ID, PID or position
 * @param videoIds the IDs of all the container's videos, as far as they are known
 * @param codecId FFmpeg's {@code AV_CODEC_ID} of the first pictures
 * @param timescale the ticks per second of all times
 * @param frameDuration in ticks, or 0 if unknown
 * @param pixelAspectRatio a pixel's width over its height, or 0 if unknown
 * @param rotationDegrees clockwise: 0, 90, 180 or 270
 * @param transfer SDR unless the container signals HDR
 * @param ambiguousFrom the time in ticks from which players disagree on when pictures are shown, as
 *     after a cut in an MP4 edit list; {@code Long.MAX_VALUE} if they never do
 * @param broadcast whether timestamps may be sparse, wrap and restart, as in a transport stream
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
