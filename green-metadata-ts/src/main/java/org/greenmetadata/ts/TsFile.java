package org.greenmetadata.ts;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.MediaFile;
import org.greenmetadata.Timeline;
import org.greenmetadata.Variants;
import org.greenmetadata.internal.AtomicFile;
import org.greenmetadata.ts.internal.packets.Framer;
import org.greenmetadata.ts.internal.packets.Pmt;
import org.greenmetadata.ts.internal.reading.MetadataScanner;
import org.greenmetadata.ts.internal.reading.StreamSurvey;
import org.greenmetadata.ts.internal.reading.TimelineCollector;
import org.greenmetadata.ts.internal.writing.PositionMap;
import org.greenmetadata.ts.internal.writing.Remultiplexer;
import org.greenmetadata.ts.internal.writing.SurveyedStream;

/**
 * A transport stream in a file. Opening reads it once, to find its programs and a free PID; reading
 * or writing metadata reads it again. Not thread-safe.
 *
 * <p>Unless the options name a program, it is the first that has metadata, or else the first that
 * has pictures; {@link #strip} then clears every program. A program whose number changes, as at the
 * join of two recordings, is one program. It is listed by its first number, and any of them picks
 * it.
 */
public final class TsFile implements MediaFile {
  private final SeekableByteChannel channel;
  private final TsOptions options;
  private final SurveyedStream stream;
  private final StreamSurvey survey;
  private long damagedSections;
  private OptionalLong firstRestart = OptionalLong.empty();

  private TsFile(SeekableByteChannel channel, TsOptions options) throws IOException {
    this.channel = channel;
    this.options = options;
    this.stream = new SurveyedStream(channel, ByteBuffer.allocateDirect(1 << 18));
    this.survey = stream.survey;
  }

  /** Returns whether packets start anywhere in a file's first bytes; give it a few thousand. */
  public static boolean recognizes(byte[] head) {
    return Framer.findsPackets(head);
  }

  /** Opens a file. */
  public static TsFile open(Path file, TsOptions options) throws IOException {
    return open(Files.newByteChannel(file), options);
  }

  /** Opens a channel, and closes it with this object or on failure. */
  public static TsFile open(SeekableByteChannel channel, TsOptions options) throws IOException {
    try {
      return new TsFile(channel, options);
    } catch (IOException | RuntimeException e) {
      channel.close();
      throw e;
    }
  }

  /** Returns the numbers of the programs that have pictures, in the PAT's order. */
  public List<Integer> videoPrograms() {
    return List.copyOf(survey.videoPrograms());
  }

  /** Returns the number of the program in use. */
  public int program() throws IOException {
    return survey.video(options.program).program();
  }

  /** Returns the PIDs of the videos in that program. The metadata is for the first. */
  public List<Integer> videoIds() throws IOException {
    return survey.video(options.program).videoPids();
  }

  /** Returns the number of damaged sections that the last {@link #read} skipped. */
  public long damagedSections() {
    return damagedSections;
  }

  /**
   * Returns the time at which the timestamps first restart, as the last {@link #read} has found.
   * From there on, a picture's PTS is not its time in the timeline.
   */
  public OptionalLong firstRestart() {
    return firstRestart;
  }

  @Override
  public Optional<Timeline> read() throws IOException {
    if (!hasMetadata()) {
      return Optional.empty();
    }
    Pmt pmt = survey.green(options.program).get(0);
    TimelineCollector collector = new TimelineCollector();
    MetadataScanner scanner = new MetadataScanner(OptionalInt.of(pmt.program()), collector);
    scanner.startWith(pmt);
    stream.readAll(scanner::push);
    scanner.finish();
    damagedSections = scanner.damagedSections();
    firstRestart = collector.firstRestart();
    return Optional.of(
        collector.timeline(scanner.endTime(), scanner.isAnnounced(), damagedSections));
  }

  @Override
  public boolean hasMetadata() {
    return !survey.green(options.program).isEmpty();
  }

  @Override
  public int videoId() throws IOException {
    return survey.video(options.program).videoPid();
  }

  @Override
  public void checkWritable() throws IOException {
    Pmt pmt = survey.video(options.program);
    survey
        .longest(pmt)
        .replacingGreen(Pmt.greenEntry(pid(pmt), Variants.DEFAULT, Optional.empty()));
  }

  @Override
  public Timeline align(Timeline timeline) throws IOException {
    return survey.frames(survey.video(options.program)).align(timeline, false);
  }

  @Override
  public void write(Timeline timeline, WritableByteChannel out) throws IOException {
    Pmt pmt = survey.video(options.program);
    stream.insert(timeline, pmt, pid(pmt), new PositionMap(), out);
  }

  @Override
  public void strip(WritableByteChannel out) throws IOException {
    SurveyedStream.BlockSink sink = bytes -> AtomicFile.writeFully(out, bytes);
    ArrayDeque<Remultiplexer> chain = new ArrayDeque<>();
    for (Pmt pmt : survey.green(options.program)) {
      chain.push(Remultiplexer.stripping(pmt, survey.nullPadding(), channelTo(sink)));
      sink = chain.element()::push;
    }
    stream.readAll(sink);
    for (Remultiplexer stage : chain) {
      stage.finish();
    }
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }

  private int pid(Pmt pmt) throws GreenMetadataException {
    return options.pidFor(pmt, survey.usedPids());
  }

  private static WritableByteChannel channelTo(SurveyedStream.BlockSink sink) {
    return Channels.newChannel(
        new OutputStream() {
          @Override
          public void write(int value) throws IOException {
            write(new byte[] {(byte) value}, 0, 1);
          }

          @Override
          public void write(byte[] bytes, int offset, int length) throws IOException {
            sink.push(ByteBuffer.wrap(bytes, offset, length));
          }
        });
  }
}
