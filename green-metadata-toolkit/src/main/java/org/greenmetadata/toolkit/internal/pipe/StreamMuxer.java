package org.greenmetadata.toolkit.internal.pipe;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.ReadableByteChannel;
import java.util.ArrayDeque;
import java.util.List;
import java.util.OptionalInt;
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
 * Analyses and muxes in one pass, on one thread. The decoder pulls the stream through this channel,
 * which holds each piece back until the samples of its pictures are known. Times are on the
 * continuous clock.
 */
public final class StreamMuxer implements ReadableByteChannel {
  /** More pictures than decoding ever holds. Those beyond will never come out. */
  private static final int MAX_UNDECODED = 192;

  /** The video has stopped if this much passes without a picture. */
  private static final int MAX_BYTES_WITHOUT_PICTURE = 16 << 20;

  /** Live, samples are put out in batches this long, so that not every frame needs one. */
  private static final long BATCH_TICKS = TsCodec.TIMESCALE / 10;

  private final ReadableByteChannel in;
  private final GeneratorSettings settings;
  private final StreamStart start;
  private final long lookAhead;
  private final TsInserter inserter;
  private final MetadataGenerator generator;
  private final DecodingTimes pictures;
  private final Totals totals;
  private final Backlog backlog = new Backlog();
  private final ArrayDeque<Long> undecoded = new ArrayDeque<>();
  private @Nullable MeasuredFrame held;
  private long heldTime = Long.MIN_VALUE;
  private long newest = Long.MIN_VALUE;
  private long bytesWithoutPicture;
  private long frames;
  private long unmeasured;

  /**
   * Reads the stream's start. Without a PID, it takes one that later programs are unlikely to use.
   */
  public StreamMuxer(
      ReadableByteChannel stream,
      OutputStream out,
      GeneratorSettings settings,
      OptionalInt program,
      OptionalInt pid)
      throws IOException {
    this.start = StreamStart.read(stream, program, pmt -> true);
    this.in = start.followedBy(stream);
    this.settings = settings;
    this.lookAhead =
        settings
            .lookAhead()
            .map(time -> time.toMillis() * TsCodec.TIMESCALE / 1000)
            .orElse(Long.MAX_VALUE);
    MetadataFormat format = settings.format(TsCodec.TIMESCALE);
    TsOptions options =
        TsOptions.DEFAULT
            .withProgram(start.pmt.program())
            .withPid(pid.orElse(start.pmt.lastingGreenPid(start.usedPids)));
    TsInserter target = new TsInserter(out, format, isLive() ? options.withLowDelay() : options);
    Totals sums = new Totals(format);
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
    this.pictures = new DecodingTimes(start.pmt, this::arrived);
  }

  public StreamStart start() {
    return start;
  }

  /** Passes the whole stream, and closes the output. */
  public StreamSummary run(DecodeOptions decoding, Consumer<String> warnings) throws IOException {
    try (backlog;
        VideoReader reader =
            VideoReader.openTransportStream(this, decoding.withVideoId(start.pmt.videoPid()))) {
      long end =
          reader.measure(
              () -> new FrameMeter(settings)::measure,
              VideoReader.Results.substituting(MeasuredFrame.UNMEASURED, this::decoded));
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
    // Whatever can go has to be out before this waits for more.
    passOn();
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
      backlog.add(bytes, newest);
    }
    return count;
  }

  @Override
  public boolean isOpen() {
    return in.isOpen();
  }

  /** The input is the caller's. */
  @Override
  public void close() {}

  private boolean isLive() {
    return lookAhead != Long.MAX_VALUE;
  }

  private void arrived(long decodingTime) {
    newest = Math.max(newest, decodingTime);
    undecoded.add(decodingTime);
    bytesWithoutPicture = 0;
  }

  private void decoded(long time, MeasuredFrame frame) {
    frames++;
    while (!undecoded.isEmpty() && undecoded.element() <= time) {
      undecoded.remove();
    }
    add(time, frame);
  }

  /** Frames that share a time go in as one, and those that were given up on stay out. */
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

  private void passOn() throws IOException {
    boolean stopped = bytesWithoutPicture > MAX_BYTES_WITHOUT_PICTURE;
    while (undecoded.size() > (stopped ? 0 : MAX_UNDECODED)) {
      add(undecoded.remove(), MeasuredFrame.UNMEASURED);
    }
    if (stopped) {
      releaseHeld();
      generator.settleUpTo(Long.MAX_VALUE);
    } else if (isLive()
        && newest != Long.MIN_VALUE
        && generator.settledUntil() <= newest - lookAhead) {
      // By the stream's clock, so that the time for decoding counts as part of the delay.
      generator.settleUpTo(newest - lookAhead + Math.min(BATCH_TICKS, lookAhead / 4));
    }
    backlog.release(stopped ? Long.MAX_VALUE : generator.settledUntil(), inserter);
    inserter.flush();
  }
}
