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

/** Segments that follow each other without a discontinuity, as one stream. */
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
   * Writes the stream with a timeline on its own clock, on a PID that other runs leave free too.
   */
  public void write(Timeline timeline, PositionMap positions, WritableByteChannel out)
      throws IOException {
    Pmt pmt = stream.survey.video(OptionalInt.empty());
    stream.insert(timeline, pmt, pmt.lastingGreenPid(stream.survey.usedPids()), positions, out);
  }
}
