package org.greenmetadata.isobmff.internal.presentation;

import java.io.Closeable;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.Transfer;
import org.greenmetadata.internal.Ticks;
import org.greenmetadata.isobmff.dash.Decoder;
import org.greenmetadata.picture.Picture;
import org.jspecify.annotations.Nullable;

/**
 * Decodes one rendition within one DASH period, or between two HLS discontinuities. It passes from
 * one {@link Run} of segments to the next, with only one decoder open at a time.
 */
final class RenditionFrames implements FrameCursor, Closeable {
  final Rendition rendition;
  private final Iterator<Run> laterRuns;
  private final Decoder decoder;
  private final BiConsumer<Run, Decoder.Frames> observer;
  private Run run;
  private Decoder.@Nullable Frames frames;
  private boolean startsRun;
  private long time;

  /** When the latest frame ends. */
  long end;

  /** The observer gets every decoded frame, also those that lie outside the period. */
  RenditionFrames(List<Run> runs, Decoder decoder, BiConsumer<Run, Decoder.Frames> observer) {
    this.laterRuns = runs.iterator();
    this.run = laterRuns.next();
    this.rendition = run.rendition;
    this.decoder = decoder;
    this.observer = observer;
  }

  /** Returns whether the frame's transfer function is HDR, or the playlist or manifest says so. */
  boolean isHdr() {
    return rendition.signalledHdr || current().transfer() != Transfer.SDR;
  }

  @Override
  public int position() {
    return rendition.position;
  }

  @Override
  public long frameTime() {
    return time;
  }

  @Override
  public boolean startsRun() {
    return startsRun;
  }

  @Override
  public boolean isMeasurable() {
    // Half a frame is allowed for, since the container only estimates the last frame's length.
    boolean endsRun = end + (end - time) / 2 > run.end;
    boolean besideGap = (startsRun && run.followsGap) || (endsRun && run.precedesGap);
    return run.dimmable && !besideGap && current().isMeasurable() && !isHdr();
  }

  @Override
  public Picture picture() {
    return current().picture();
  }

  @Override
  public void advance() throws IOException {
    try {
      startsRun = frames == null;
      if (frames == null) {
        openRun();
      } else if (!stepInRun()) {
        time = ENDED;
        if (laterRuns.hasNext()) {
          close();
          run = laterRuns.next();
          startsRun = true;
          openRun();
        }
      }
    } catch (GreenMetadataException e) {
      throw rendition.blame(e);
    }
  }

  @Override
  public void close() throws IOException {
    Decoder.Frames open = frames;
    frames = null;
    if (open != null) {
      open.close();
    }
  }

  private void openRun() throws IOException {
    frames = decoder.open(run.segments.open());
    if (!stepInRun() || Math.abs(time) > Long.MAX_VALUE / 4) {
      throw new GreenMetadataException("none of its frames lies inside its period");
    }
  }

  private boolean stepInRun() throws IOException {
    Decoder.Frames open = current();
    while (open.advance()) {
      observer.accept(run, open);
      long next = run.timeOf(open.time(), open.timescale());
      if (run.shows(next)) {
        time = next;
        end = time + Math.max(1, Ticks.rescale(open.duration(), open.timescale(), Run.NANOS));
        return true;
      }
    }
    return false;
  }

  private Decoder.Frames current() {
    return Objects.requireNonNull(frames);
  }
}
