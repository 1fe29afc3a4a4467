package org.greenmetadata.toolkit.internal.pipe;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.ReadableByteChannel;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import org.greenmetadata.MetadataFormat;
import org.greenmetadata.ffmpeg.DecodeOptions;
import org.greenmetadata.ffmpeg.VideoReader;
import org.greenmetadata.generate.FrameMeter;
import org.greenmetadata.generate.GeneratorSettings;
import org.greenmetadata.generate.MeasuredFrame;
import org.greenmetadata.generate.MetadataGenerator;
import org.greenmetadata.toolkit.result.StreamSummary;
import org.greenmetadata.toolkit.result.Summary;
import org.greenmetadata.ts.TsCodec;
import org.greenmetadata.ts.TsInserter;
import org.greenmetadata.ts.TsOptions;
import org.greenmetadata.ts.internal.reading.DecodingTimes;
import org.greenmetadata.ts.internal.reading.StreamStart;
import org.jspecify.annotations.Nullable;

/**
 * Analyses a transport stream and inserts its metadata in one pass, on one thread.
 *
 * <p>The decoder reads the input through this channel, which keeps each piece in a {@link Backlog}.
 * A piece goes on to the inserter once the generator has settled the samples for its pictures,
 * which means that no later frame can change them. A stream is <em>live</em> if the settings bound
 * this delay by a look-ahead. Times are in 90 kHz ticks on the stream's continuous clock.
 */
public final class StreamMuxer implements ReadableByteChannel {
  /** No decoder buffers this many pictures, so beyond this number the oldest count as lost. */
  private static final int MAX_UNDECODED = 192;

  /** A decoder that puts out no frame for this many pictures cannot decode them. */
  private static final int MAX_PICTURES_WITHOUT_FRAME = 64;

  /** Without a look-ahead, the video has stopped once its next picture is this late. */
  private static final long MAX_PAUSE_TICKS = 30 * TsCodec.TIMESCALE;

  /** A shorter pause in the video never counts as a stop, since muxers may send sound in bursts. */
  private static final long MIN_STOP_TICKS = TsCodec.TIMESCALE / 2;

  /** A picture that is still awaited this long after its decoding time has a damaged timestamp. */
  private static final long MAX_REORDERING_TICKS = 2 * TsCodec.TIMESCALE;

  /**
   * In a stream without any timestamps, the video has stopped if this many bytes pass without a
   * picture.
   */
  private static final int MAX_BYTES_WITHOUT_PICTURE = 16 << 20;

  /**
   * A live stream's samples are settled in steps this long, so that not every frame needs its own
   * sample.
   */
  private static final long BATCH_TICKS = TsCodec.TIMESCALE / 10;

  private record Arrival(long decodingTime, long presentationTime) {}

  private final ReadableByteChannel in;
  private final GeneratorSettings settings;
  private final DecodeOptions decoding;
  private final StreamStart start;
  private final long lookAhead;
  private final TsInserter inserter;
  private final MetadataGenerator generator;
  private final DecodingTimes pictures;
  private final StreamTotals totals;
  private final Backlog backlog = new Backlog();

  /** The pictures that the decoder has not put out yet. */
  private final PriorityQueue<Arrival> undecoded =
      new PriorityQueue<>(Comparator.comparingLong(Arrival::presentationTime));

  /** The latest frame, which waits for any further ones with the same presentation time. */
  private @Nullable MeasuredFrame held;

  private long heldTime = Long.MIN_VALUE;

  // The latest timestamps of all pictures that have arrived.
  private long latestDecodingTime = Long.MIN_VALUE;

  private long latestPresentationTime = Long.MIN_VALUE;
  private long bytesWithoutPicture;
  private long picturesWithoutFrame;
  private long frames;
  private long unmeasured;

  /**
   * Reads the stream up to its PMT. If no PID is given, the metadata gets a PID that later programs
   * are unlikely to use.
   */
  public StreamMuxer(
      ReadableByteChannel stream,
      OutputStream out,
      GeneratorSettings settings,
      DecodeOptions decoding,
      OptionalInt program,
      OptionalInt pid)
      throws IOException {
    this.start = StreamStart.read(stream, program, pmt -> true);
    this.in = start.followedBy(stream);
    this.settings = settings;
    this.decoding = decoding;
    this.lookAhead =
        settings
            .lookAhead()
            .map(time -> time.toMillis() * TsCodec.TIMESCALE / 1000)
            .orElse(Long.MAX_VALUE);
    MetadataFormat format = settings.format(TsCodec.TIMESCALE);
    TsOptions options =
        TsOptions.DEFAULT
            .withProgram(start.pmt.program())
            .withPid(pid.orElse(start.pmt.greenPidUnlikelyToClash(start.usedPids)));
    TsInserter target = new TsInserter(out, format, isLive() ? options.withLowDelay() : options);
    StreamTotals sums = new StreamTotals(format);
    this.inserter = target;
    this.totals = sums;
    this.generator =
        new MetadataGenerator(
            settings,
            TsCodec.TIMESCALE,
            sample -> {
              target.add(sample);
              sums.add(sample);
            });
    this.pictures = new DecodingTimes(start.pmt, this::onPictureArrived);
  }

  public StreamStart start() {
    return start;
  }

  /** Copies the whole stream to the output with its metadata, and closes the output. */
  public StreamSummary run(Consumer<String> warnings) throws IOException {
    try (backlog;
        VideoReader reader =
            VideoReader.openTransportStream(this, decoding.withVideoId(start.pmt.videoPid()))) {
      long end =
          reader.measure(
              () -> new FrameMeter(settings)::measure,
              VideoReader.Results.substituting(MeasuredFrame.UNMEASURED, this::onFrameDecoded));
      releaseHeld();
      generator.finish();
      inserter.endSamplesAt(end);
      backlog.release(Long.MAX_VALUE, inserter);
      inserter.close();
      reader.warnings().forEach(warnings);
      List<Summary.Level> levels = totals.finish(end, generator);
      return new StreamSummary(
          frames, unmeasured, generator.missedFrames(), totals.samples, totals.seconds, levels);
    }
  }

  @Override
  public int read(ByteBuffer target) throws IOException {
    // Reading the input may block, so the bytes that are ready are written first.
    writeSettledBytes();
    ByteBuffer piece =
        target.slice(
            target.position(),
            Math.min(target.remaining(), isLive() ? Backlog.MAX_CHUNK / 8 : Backlog.MAX_CHUNK));
    int count = in.read(piece);
    if (count > 0) {
      byte[] bytes = new byte[count];
      target.get(bytes);
      bytesWithoutPicture += count;
      pictures.push(ByteBuffer.wrap(bytes));
      // In a pause the inserter needs the samples of all pictures up to the stream's time.
      boolean pauses = pictures.pause.overdue() > MIN_STOP_TICKS;
      backlog.add(
          bytes,
          pauses
              ? Math.min(latestPresentationTime, latestDecodingTime + pictures.pause.elapsed())
              : latestDecodingTime);
    }
    return count;
  }

  @Override
  public boolean isOpen() {
    return in.isOpen();
  }

  /** Leaves the input open, because it belongs to the caller. */
  @Override
  public void close() {}

  private boolean isLive() {
    return lookAhead != Long.MAX_VALUE;
  }

  /** Notes a picture that has arrived in the stream, and that the decoder has yet to put out. */
  private void onPictureArrived(long decodingTime, long presentationTime) {
    latestDecodingTime = Math.max(latestDecodingTime, decodingTime);
    latestPresentationTime = Math.max(latestPresentationTime, presentationTime);
    undecoded.add(new Arrival(decodingTime, presentationTime));
    bytesWithoutPicture = 0;
    picturesWithoutFrame++;
  }

  private void onFrameDecoded(long time, MeasuredFrame frame) {
    frames++;
    picturesWithoutFrame = 0;
    onFrameMeasured(time, frame);
  }

  private void onFrameMeasured(long time, MeasuredFrame frame) {
    pictures.recent.keepForPicturesAfter(time);
    undecoded.removeIf(
        picture ->
            picture.presentationTime() <= time
                || picture.decodingTime() < time - MAX_REORDERING_TICKS);
    add(time, frame);
  }

  /**
   * Frames with the same time go into the generator as one. A frame for a time that has passed is
   * dropped.
   */
  private void add(long time, MeasuredFrame frame) {
    if (time > heldTime) {
      releaseHeld();
      held = frame;
      heldTime = time;
    } else if (held != null && time == heldTime) {
      held = held.plus(frame);
    }
  }

  private void releaseHeld() {
    if (held != null) {
      unmeasured += held.equals(MeasuredFrame.UNMEASURED) ? 1 : 0;
      generator.add(heldTime, held);
      held = null;
    }
  }

  /** Stops waiting for the decoder to put out the pictures that are shown up to a time. */
  private void stopAwaitingPicturesUpTo(long time) throws IOException {
    // Without a look-ahead these pictures stay unmeasured, which ramps up to the full backlight.
    // A live stream's earlier samples are already written, so there is no time for that ramp.
    if (isLive() && awaitsPictureUpTo(time)) {
      PicturesBeforePause.measure(
          pictures, heldTime, time, new FrameMeter(settings), decoding, this::onFrameMeasured);
    }
    while (awaitsPictureUpTo(time)) {
      add(undecoded.remove().presentationTime(), MeasuredFrame.UNMEASURED);
    }
  }

  /** Stops waiting for the pictures up to a time, which the decoder cannot decode. */
  private void skipUndecodableUpTo(long time) {
    while (awaitsPictureUpTo(time)) {
      long shown = undecoded.remove().presentationTime();
      // A stream that was joined between key frames needs no samples before its first frame.
      if (frames > 0) {
        add(shown, MeasuredFrame.UNMEASURED);
      }
    }
  }

  private boolean awaitsPictureUpTo(long time) {
    return !undecoded.isEmpty() && undecoded.element().presentationTime() <= time;
  }

  /**
   * Stops waiting for pictures that are overdue, settles the samples that are due, and writes the
   * bytes that no longer need to wait.
   */
  private void writeSettledBytes() throws IOException {
    long overdue = pictures.pause.overdue();
    boolean hasNoClock = bytesWithoutPicture > MAX_BYTES_WITHOUT_PICTURE;
    boolean stopped =
        hasNoClock || overdue > (isLive() ? Math.max(MIN_STOP_TICKS, lookAhead) : MAX_PAUSE_TICKS);
    if (stopped) {
      // A reference picture may arrive before the pause but be shown after pictures that are still
      // to come, so only the pictures that are due by now are given up.
      stopAwaitingPicturesUpTo(
          hasNoClock ? Long.MAX_VALUE : latestDecodingTime + pictures.pause.elapsed());
    }
    long skippedUntil = Long.MIN_VALUE;
    if (isLive() && picturesWithoutFrame > MAX_PICTURES_WITHOUT_FRAME) {
      skippedUntil = latestDecodingTime - lookAhead;
      skipUndecodableUpTo(skippedUntil);
    }
    while (undecoded.size() > MAX_UNDECODED) {
      add(undecoded.remove().presentationTime(), MeasuredFrame.UNMEASURED);
    }
    if (stopped) {
      releaseHeld();
      generator.settleUpTo(Long.MAX_VALUE);
    } else if (isLive()
        && latestDecodingTime != Long.MIN_VALUE
        && generator.settledUntil() <= latestDecodingTime + overdue - lookAhead) {
      // Samples are settled by the stream's clock, so the decoder's delay is inside the look-ahead.
      generator.settleUpTo(
          latestDecodingTime + overdue - lookAhead + Math.min(BATCH_TICKS, lookAhead / 4));
    }
    backlog.release(
        stopped ? Long.MAX_VALUE : Math.max(generator.settledUntil(), skippedUntil), inserter);
    inserter.flush();
  }
}
