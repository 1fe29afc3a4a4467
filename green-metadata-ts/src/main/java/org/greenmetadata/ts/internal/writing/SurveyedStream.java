package org.greenmetadata.ts.internal.writing;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.time.Duration;
import org.greenmetadata.Timeline;
import org.greenmetadata.ts.internal.packets.Framer;
import org.greenmetadata.ts.internal.packets.Pmt;
import org.greenmetadata.ts.internal.reading.StreamSurvey;

/**
 * A seekable transport stream with the {@link StreamSurvey} of a first pass over it. Further passes
 * read its metadata, or copy it with new metadata.
 */
public final class SurveyedStream {
  public final StreamSurvey survey = new StreamSurvey();
  private final SeekableByteChannel channel;
  private final ByteBuffer block;

  public interface BlockSink {
    void push(ByteBuffer bytes) throws IOException;
  }

  /** Reads the channel through {@code block}, now and later. */
  public SurveyedStream(SeekableByteChannel channel, ByteBuffer block) throws IOException {
    this.channel = channel;
    this.block = block;
    Framer framer = new Framer(survey);
    readAll(framer::push);
    framer.finish();
  }

  /**
   * Copies the stream with a timeline that is already aligned to its pictures. Each segment that
   * {@code positions} names starts with a section.
   */
  public void insert(
      Timeline timeline, Pmt pmt, int pid, PositionMap positions, WritableByteChannel out)
      throws IOException {
    SectionPlanner planner = new SectionPlanner(timeline.format(), Duration.ZERO);
    timeline.samples().forEach(planner::add);
    planner.endAt(timeline.endTime());
    Remultiplexer remultiplexer =
        Remultiplexer.inserting(pmt, planner, pid, survey.nullPadding(), out);
    remultiplexer.trackPositions(positions);
    readAll(remultiplexer::push);
    remultiplexer.finish();
  }

  public void readAll(BlockSink sink) throws IOException {
    // Android 8 has flip() and clear() on Buffer only.
    java.nio.Buffer cursor = block;
    channel.position(0);
    for (cursor.clear(); channel.read(block) >= 0; cursor.clear()) {
      cursor.flip();
      sink.push(block);
    }
  }
}
