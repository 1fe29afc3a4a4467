package org.greenmetadata.media3;

import java.util.List;
import org.greenmetadata.Timeline;
import org.greenmetadata.streaming.Segment;

/**
 * The metadata that was fetched for a media item.
 *
 * @param offset what turns the timeline's microseconds into the player's
 * @param trackId the MP4 track that it describes; 0 for any
 * @param segments for DASH on a budget; else empty
 */
record Found(Timeline timeline, long offset, int trackId, List<Segment> segments) {
  Found(Timeline timeline) {
    this(timeline, 0, 0, List.of());
  }
}
