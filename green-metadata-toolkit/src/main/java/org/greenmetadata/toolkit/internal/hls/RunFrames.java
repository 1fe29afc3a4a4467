package org.greenmetadata.toolkit.internal.hls;

import java.io.Closeable;
import java.io.IOException;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.Transfer;
import org.greenmetadata.internal.Ticks;
import org.greenmetadata.isobmff.dash.Decoder;
import org.greenmetadata.isobmff.internal.ladder.Encoding;
import org.greenmetadata.picture.Picture;

/** One run's frames, with its first picture at a given time. */
final class RunFrames implements Encoding, Closeable {
  private final Rendition rendition;
  private final Decoder.Frames frames;
  private final long shift;

  /**
   * A segment holds one set of sections, and only the full backlight fits every place where it is
   * used.
   */
  private final boolean reusesSections;

  private long time;

  /** When the latest frame starts and ends. */
  long last;

  long end;

  RunFrames(Rendition rendition, Run run, long start, Decoder decoder) throws IOException {
    this.rendition = rendition;
    this.reusesSections = run.repeated && rendition.takesSections();
    try {
      this.shift = start - run.origin();
      this.frames = decoder.open(run.open());
    } catch (GreenMetadataException e) {
      throw rendition.blame(e);
    }
  }

  boolean isHdr() {
    return rendition.signalledHdr || frames.transfer() != Transfer.SDR;
  }

  @Override
  public long nextTime() {
    return time;
  }

  @Override
  public boolean isMeasurable() {
    return frames.isMeasurable() && !isHdr() && !reusesSections;
  }

  @Override
  public Picture picture() {
    return frames.picture();
  }

  @Override
  public void advance() throws IOException {
    try {
      if (frames.advance()) {
        last = shift + Ticks.rescale(frames.time(), frames.timescale(), NANOS);
        end = last + Ticks.rescale(frames.duration(), frames.timescale(), NANOS);
        time = last;
      } else {
        time = ENDED;
      }
    } catch (GreenMetadataException e) {
      throw rendition.blame(e);
    }
  }

  @Override
  public void close() throws IOException {
    frames.close();
  }
}
