package org.greenmetadata.isobmff.internal.ladder;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.Timeline;
import org.greenmetadata.Transfer;
import org.greenmetadata.internal.Text;
import org.greenmetadata.internal.Ticks;
import org.greenmetadata.internal.carriage.Shifts;
import org.greenmetadata.isobmff.dash.Decoder;
import org.greenmetadata.picture.Picture;

/** The video that a presentation was coded from. It stands in for encodings that are encrypted. */
public final class ClearSource implements Encoding, Closeable {
  /** Packagers round durations, and may count a longer sound. */
  private static final long LENGTH_SLACK = NANOS / 2;

  private final Decoder.Frames frames;
  private final Path file;
  private final long origin;
  private final long firstTime;
  private long time;
  private long end;
  private long until = ENDED;

  /** Its first picture is shown at {@code origin}. */
  public ClearSource(Decoder decoder, Path file, long origin) throws IOException {
    this.file = file;
    this.origin = origin;
    try {
      frames = decoder.open(Files.newByteChannel(file));
    } catch (GreenMetadataException e) {
      throw blame(e);
    }
    try {
      firstTime = step() ? frames.time() : 0;
    } catch (IOException e) {
      frames.close();
      throw e;
    }
    time = origin;
  }

  /** Refuses a stand-in that is another film, by its length. */
  public static void checkLength(String what, long own, long presentation)
      throws GreenMetadataException {
    if (Math.abs(own - presentation) > LENGTH_SLACK) {
      throw new GreenMetadataException(
          Text.format(
              "%s lasts %.3f s, but the presentation %.3f s", what, own / 1e9, presentation / 1e9));
    }
  }

  /**
   * Moves metadata so that it starts at {@code origin}, and checks that it ends near {@code end}.
   */
  public static Timeline place(Timeline metadata, long origin, long end)
      throws GreenMetadataException {
    Timeline placed =
        Shifts.moved(
            metadata,
            NANOS,
            origin - Ticks.rescale(metadata.startTime(), metadata.format().timescale(), NANOS));
    checkLength("the metadata", placed.endTime() - origin, end - origin);
    return placed;
  }

  /** Skips to one part of the presentation, and ends with that. */
  public void limit(long from, long to) throws IOException {
    while (time < from) {
      advance();
    }
    until = to;
  }

  /** Reads the rest, checks that it ends near the presentation's end, and returns its own. */
  public long finish(long presentationEnd) throws IOException {
    limit(ENDED, ENDED);
    checkLength("the source " + file, end - origin, presentationEnd - origin);
    return end;
  }

  @Override
  public long nextTime() {
    return time < until ? time : ENDED;
  }

  @Override
  public boolean isMeasurable() {
    return frames.isMeasurable() && frames.transfer() == Transfer.SDR;
  }

  @Override
  public Picture picture() {
    return frames.picture();
  }

  @Override
  public void advance() throws IOException {
    end = time + Ticks.rescale(frames.duration(), frames.timescale(), NANOS);
    time =
        step()
            ? origin + Ticks.rescale(frames.time() - firstTime, frames.timescale(), NANOS)
            : ENDED;
  }

  @Override
  public void close() throws IOException {
    frames.close();
  }

  private boolean step() throws IOException {
    try {
      return frames.advance();
    } catch (GreenMetadataException e) {
      throw blame(e);
    }
  }

  private GreenMetadataException blame(GreenMetadataException e) {
    return new GreenMetadataException("the source " + file + ": " + e.getMessage());
  }
}
