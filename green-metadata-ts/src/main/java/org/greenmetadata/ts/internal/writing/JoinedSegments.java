package org.greenmetadata.ts.internal.writing;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.time.Duration;
import java.util.OptionalInt;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.Timeline;
import org.greenmetadata.internal.carriage.FrameTimes;
import org.greenmetadata.ts.internal.packets.Framer;
import org.greenmetadata.ts.internal.packets.Pmt;
import org.greenmetadata.ts.internal.reading.Survey;

/** Segments that follow each other without a discontinuity, as one stream. */
public final class JoinedSegments {
  private final SeekableByteChannel channel;
  private final Survey survey = new Survey();

  private interface BlockSink {
    void push(ByteBuffer bytes) throws IOException;
  }

  public JoinedSegments(SeekableByteChannel channel) throws IOException {
    this.channel = channel;
    Framer framer = new Framer(survey);
    readAll(framer::push);
    framer.finish();
  }

  public boolean hasVideo() {
    return !survey.videoPrograms().isEmpty();
  }

  public FrameTimes frames() throws GreenMetadataException {
    return survey.frames(survey.video(OptionalInt.empty()));
  }

  /**
   * Writes the stream with a timeline on its own clock. Each marked segment starts with a section.
   */
  public void write(Timeline timeline, Marks marks, WritableByteChannel out) throws IOException {
    Pmt pmt = survey.video(OptionalInt.empty());
    SectionPlanner planner = new SectionPlanner(timeline.format(), Duration.ZERO);
    timeline.samples().forEach(planner::add);
    planner.endAt(timeline.endTime());
    int pid = pmt.lastingGreenPid(survey.usedPids());
    Remultiplexer remultiplexer = Remultiplexer.inserting(pmt, planner, pid, survey.nullUse(), out);
    remultiplexer.follow(marks);
    readAll(remultiplexer::push);
    remultiplexer.finish();
  }

  private void readAll(BlockSink sink) throws IOException {
    byte[] block = new byte[1 << 16];
    channel.position(0);
    for (int count = 0; count >= 0; count = channel.read(ByteBuffer.wrap(block))) {
      sink.push(ByteBuffer.wrap(block, 0, count));
    }
  }
}
