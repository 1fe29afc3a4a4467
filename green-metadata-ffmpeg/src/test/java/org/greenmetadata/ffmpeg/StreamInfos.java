package org.greenmetadata.ffmpeg;

import java.util.List;
import org.greenmetadata.Transfer;

/** Made-up container headers for videos whose ticks are milliseconds. */
final class StreamInfos {
  /** A container such as MP4, which states no frame rate. */
  static final VideoStreamInfo FILE = of(0, Long.MAX_VALUE, false);

  /** A transport stream, whose timestamps may be sparse. */
  static final VideoStreamInfo BROADCAST = of(0, Long.MAX_VALUE, true);

  private StreamInfos() {}

  static VideoStreamInfo of(long frameDuration, long ambiguousFrom, boolean broadcast) {
    return new VideoStreamInfo(
        1,
        List.of(1),
        0,
        1000,
        frameDuration,
        1,
        0,
        VideoStreamInfo.Crop.NONE,
        Transfer.SDR,
        ambiguousFrom,
        broadcast);
  }
}
