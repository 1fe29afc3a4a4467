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
 * Reads, writes and strips the Green Metadata of an MPEG-2 transport stream in a file. Opening
 * reads the whole file once, to find its programs and a free PID; reading or writing metadata reads
 * it again. Not thread-safe.
 *
 * <p>Unless the options name a program, the methods use the first program that has metadata, or
 * else the first that has pictures, and {@link #strip} clears every program. A program whose number
 * changes, as at the join of two recordings, counts as one program. It is listed by its first
 * number, and any of its numbers selects it.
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

  /**
   * Tests whether a file looks like a transport stream.
   *
   * @param head the file's first bytes; a few thousand suffice
   * @return whether a run of transport packets starts anywhere in those bytes
   */
  public static boolean recognizes(byte[] head) {
    return Framer.findsPackets(head);
  }

  /**
   * Opens a file and scans its programs. A file without video opens too; the methods that need a
   * video throw later.
   *
   * @param file the transport stream, which is never changed
   * @param options the program to use, and the PID for new metadata
   * @return the open file, which the caller closes
   * @throws GreenMetadataException if a video has more pictures than a timeline can have samples
   * @throws IOException if the file cannot be read
   */
  public static TsFile open(Path file, TsOptions options) throws IOException {
    return open(Files.newByteChannel(file), options);
  }

  /**
   * Opens a channel and scans its programs, like {@link #open(Path, TsOptions)}.
   *
   * @param channel the transport stream, read from position 0; it is closed with the result, or at
   *     once on failure
   * @param options the program to use, and the PID for new metadata
   * @return the open file, which the caller closes
   * @throws GreenMetadataException if a video has more pictures than a timeline can have samples
   * @throws IOException if the channel cannot be read
   */
  public static TsFile open(SeekableByteChannel channel, TsOptions options) throws IOException {
    try {
      return new TsFile(channel, options);
    } catch (IOException | RuntimeException e) {
      channel.close();
      throw e;
    }
  }

  /** {@return the numbers of the programs that have pictures, in the PAT's order} */
  public List<Integer> videoPrograms() {
    return List.copyOf(survey.videoPrograms());
  }

  /**
   * {@return the number of the program in use}
   *
   * @throws GreenMetadataException if the program has no video, or its video is scrambled
   * @throws IOException only as that subclass, since nothing is read
   */
  public int program() throws IOException {
    return survey.video(options.program).program();
  }

  /**
   * {@return the PIDs of the videos in the program in use} The metadata is for the first of them.
   *
   * @throws GreenMetadataException if the program has no video, or its video is scrambled
   * @throws IOException only as that subclass, since nothing is read
   */
  public List<Integer> videoIds() throws IOException {
    return survey.video(options.program).videoPids();
  }

  /** {@return the number of damaged sections that the last {@link #read} skipped} */
  public long damagedSections() {
    return damagedSections;
  }

  /**
   * {@return the time in 90 kHz ticks at which the timestamps first restart} It is empty if the
   * last {@link #read} found no restart. From that time on, a picture's PTS differs from its time
   * in the timeline.
   */
  public OptionalLong firstRestart() {
    return firstRestart;
  }

  /**
   * {@inheritDoc}
   *
   * <p>Times are in 90 kHz ticks on the <em>continuous clock</em>, which starts at the first
   * picture's PTS and runs on where the PTS wraps or restarts. Where sections are damaged or
   * missing, the timeline has samples that dim nothing.
   *
   * @throws GreenMetadataException if no section is readable, or the display limits change in
   *     mid-stream
   * @throws IOException if the file cannot be read
   */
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

  /**
   * {@return the PID of the video that the metadata is for}
   *
   * @throws GreenMetadataException if the program has no video, or its video is scrambled
   */
  @Override
  public int videoId() throws IOException {
    return survey.video(options.program).videoPid();
  }

  /**
   * {@inheritDoc}
   *
   * @throws GreenMetadataException if the program has no readable video, the metadata's PID is in
   *     use, or the PMT has no room for another stream
   */
  @Override
  public void checkWritable() throws IOException {
    Pmt pmt = survey.video(options.program);
    survey
        .longest(pmt)
        .replacingGreen(Pmt.greenEntry(pid(pmt), Variants.DEFAULT, Optional.empty()));
  }

  /**
   * {@inheritDoc}
   *
   * @throws GreenMetadataException if the program has no video with usable timestamps, or its
   *     duration or frame rate differs from the timeline's
   */
  @Override
  public Timeline align(Timeline timeline) throws IOException {
    return survey.frames(survey.video(options.program)).align(timeline, false);
  }

  /**
   * {@inheritDoc}
   *
   * @throws GreenMetadataException for the reasons of {@link #checkWritable}
   * @throws IOException if the file cannot be read or the output cannot be written
   */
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
