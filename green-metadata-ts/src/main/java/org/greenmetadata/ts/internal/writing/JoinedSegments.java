package org.greenmetadata.ts.internal.writing;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.util.OptionalInt;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.Timeline;
import org.greenmetadata.internal.carriage.FrameTimes;
import org.greenmetadata.ts.internal.packets.Pmt;

/**
 * Adds Green Metadata to consecutive HLS transport stream segments that have no discontinuity
 * between them. The caller's channel presents them as one stream.
 */
public final class JoinedSegments {
  private final SurveyedStream stream;

  public JoinedSegments(SeekableByteChannel channel) throws IOException {
    stream = new SurveyedStream(channel, ByteBuffer.allocate(1 << 16));
  }

  public boolean hasVideo() {
    return !stream.survey.videoPrograms().isEmpty();
  }

  public FrameTimes frames() throws GreenMetadataException {
    return stream.survey.frames(stream.survey.video(OptionalInt.empty()));
  }

  /**
   * Writes the segments with the metadata added. New metadata gets a PID far from those that muxers
   * assign, so that the same PID is likely to be free in the playlist's other segments.
   *
   * @param timeline its times are the segments' own timestamps
   * @param positions has each segment's byte offset in the input, and receives its offset in the
   *     output
   */
  public void write(Timeline timeline, PositionMap positions, WritableByteChannel out)
      throws IOException {
    Pmt pmt = stream.survey.video(OptionalInt.empty());
    stream.insert(
        timeline, pmt, pmt.greenPidUnlikelyToClash(stream.survey.usedPids()), positions, out);
  }
}
