package org.greenmetadata.isobmff.dash;

import java.io.Closeable;
import java.io.IOException;
import java.util.Arrays;
import java.util.Objects;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.Transfer;
import org.greenmetadata.internal.Checks;
import org.greenmetadata.internal.LongList;
import org.greenmetadata.internal.Ticks;
import org.greenmetadata.internal.carriage.FrameTimes;
import org.greenmetadata.isobmff.internal.ladder.Encoding;
import org.greenmetadata.picture.Picture;
import org.jspecify.annotations.Nullable;

/**
 * One video while it is decoded: its frames on the presentation's clock, and its pixels counted.
 */
final class Rung implements Encoding, Closeable {
  /** A period's start and an offset are rounded in the manifest. */
  private static final long SLACK = Manifest.NANOS / 1000;

  final LocalVideo video;
  final long timescale;

  /** What turns media time into presentation time, in nanoseconds. */
  final long shift;

  /** Each segment's start in media time, and its pixels. */
  final long[] starts;

  final long[] pixels;

  /** When the last frame ends, in nanoseconds of media time. */
  long end;

  /** Null for a video that is not decoded. */
  private final Decoder.@Nullable Frames frames;

  private final boolean signalledHdr;
  private final long from;
  private final long until;
  private long nextTime;

  /**
   * Without a decoder, the pixels are counted from the sizes. Frames outside {@code from} to {@code
   * until} belong to no period, and are skipped.
   */
  Rung(LocalVideo video, @Nullable Decoder decoder, long from, long until) throws IOException {
    this.video = video;
    this.shift = from - video.representation.offsetNanos();
    this.starts = video.starts.toArray();
    this.pixels = new long[starts.length];
    this.from = from;
    this.signalledHdr = video.representation.isSignalledHdr();
    this.until = until;
    try {
      this.frames = decoder == null ? null : decoder.open(video.open());
    } catch (GreenMetadataException e) {
      throw video.blame(e);
    }
    this.timescale =
        frames != null
            ? frames.timescale()
            : video.frames != null
                ? video.frames.timescale()
                : Math.max(1000, video.representation.timescale());
    if (frames == null) {
      countBySize();
    }
  }

  boolean isDecoded() {
    return frames != null;
  }

  /** Returns when its first picture is shown in the presentation. */
  long firstTime() {
    return shift
        + (video.frames == null
            ? starts[0]
            : Ticks.rescale(video.frames.startTime(), video.frames.timescale(), NANOS));
  }

  private void countBySize() throws GreenMetadataException {
    FrameTimes listed = video.frames;
    int last = starts.length - 1;
    end =
        listed != null
            ? Ticks.rescale(listed.endTime(), timescale, NANOS)
            : until != ENDED
                ? until - shift
                : starts[last] + (last == 0 ? NANOS : starts[last] - starts[last - 1]);
    for (int i = 0; i <= last; i++) {
      long next = i < last ? starts[i + 1] : end;
      double count =
          listed != null
              ? listed.countBetween(ticks(starts[i]), ticks(next))
              : video.representation.frameRate() * (next - starts[i]) / NANOS;
      pixels[i] = Math.max(1, Math.round(count * video.representation.pixelsPerFrame()));
    }
    nextTime = ENDED;
  }

  @Override
  public long nextTime() {
    return nextTime;
  }

  /** Returns whether the frame is HDR, by its own word or the manifest's. */
  boolean isHdr() {
    return signalledHdr || (frames != null && frames.transfer() != Transfer.SDR);
  }

  @Override
  public boolean isMeasurable() {
    return frames != null && frames.isMeasurable() && !isHdr();
  }

  @Override
  public Picture picture() {
    return Objects.requireNonNull(frames).picture();
  }

  @Override
  public void advance() throws IOException {
    try {
      while (frames != null && frames.advance()) {
        long time = Ticks.rescale(frames.time(), timescale, Manifest.NANOS);
        end =
            Math.max(
                end, Ticks.rescale(frames.time() + frames.duration(), timescale, Manifest.NANOS));
        pixels[Math.max(0, LongList.floorIndex(starts, time + SLACK))] +=
            (long) picture().width() * picture().height();
        nextTime = time + shift;
        if (nextTime >= from - SLACK && nextTime < until - SLACK) {
          return;
        }
      }
      nextTime = ENDED;
    } catch (GreenMetadataException e) {
      throw video.blame(e);
    }
  }

  /** Returns the segments' starts and the end of the last, in ticks of media time. */
  long[] boundaries() {
    long[] ticks =
        Arrays.copyOf(Arrays.stream(starts).map(this::ticks).toArray(), starts.length + 1);
    ticks[starts.length] = Math.max(ticks(end), ticks[starts.length - 1] + 1);
    return ticks;
  }

  long ticks(long nanos) {
    return Ticks.rescale(nanos, Manifest.NANOS, timescale);
  }

  /** Returns each segment's cost a second. */
  double[] loads(DecodingCost cost) {
    long[] boundaries = boundaries();
    double[] loads = new double[starts.length];
    for (int i = 0; i < loads.length; i++) {
      double work =
          cost.of(video.representation.attribute("codecs"), pixels[i], video.bytes.get(i));
      loads[i] =
          Checks.real("a decoding cost", work, Double.MIN_NORMAL, 1e200)
              * timescale
              / Math.max(1, boundaries[i + 1] - boundaries[i]);
    }
    return loads;
  }

  @Override
  public void close() throws IOException {
    if (frames != null) {
      frames.close();
    }
  }
}
