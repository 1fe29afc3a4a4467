package org.greenmetadata.examples;

import java.awt.image.BufferedImage;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.greenmetadata.Timeline;
import org.greenmetadata.Transfer;
import org.greenmetadata.client.Lookup;
import org.greenmetadata.client.MetadataClient;
import org.greenmetadata.client.PlayerClock;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.ffmpeg.VideoFrame;
import org.greenmetadata.ffmpeg.VideoReader;
import org.greenmetadata.json.TimelineJson;
import org.greenmetadata.picture.Picture;
import org.greenmetadata.player.Adjustment;
import org.greenmetadata.player.PowerOptimizer;
import org.greenmetadata.toolkit.GreenFile;
import org.greenmetadata.toolkit.GreenMetadata;
import org.jspecify.annotations.Nullable;

/**
 * Decodes the example player's video in real time, and gives each frame its dimming. The optimizer
 * is asked with the frame's own timestamp, so the dimming stays in step over pauses and seeks. One
 * thread takes the frames, and any thread may pause, seek or set the battery.
 */
final class Playback implements Closeable {
  /** A decoded frame with its dimming, and its time from the video's start. */
  record Frame(
      double seconds,
      BufferedImage original,
      double pixelAspectRatio,
      int rotationDegrees,
      Adjustment adjustment) {}

  private final GreenFile video;
  private final DisplayProfile display;
  private final long startTime;
  private final long timescale;
  private final Transfer transfer;
  private final AtomicReference<@Nullable Double> pendingSeekSeconds = new AtomicReference<>(0.0);
  private VideoReader reader;
  private volatile @Nullable PowerOptimizer optimizer;
  private volatile @Nullable Timeline timeline;
  private volatile String status = "no metadata: undimmed";
  private volatile double battery = 80;
  private volatile boolean paused;
  private volatile double furthestSeconds;
  private @Nullable PowerOptimizer lastOptimizer;

  /** The {@link System#nanoTime} at which the video's first frame would have been due. */
  private long nanosAtStart;

  Playback(Path video, DisplayProfile display) throws IOException {
    this.video = GreenMetadata.DEFAULT.open(video);
    this.display = display;
    reader = this.video.openReader();
    try (VideoFrame first = Objects.requireNonNull(reader.next())) {
      startTime = first.time();
    }
    timescale = reader.timescale();
    transfer = reader.transfer();
  }

  /** Looks for the metadata on the returned thread, while the video already plays undimmed. */
  Thread lookUp(Function<MetadataClient, Lookup> search) {
    // VideoReader's times keep rising where a stream's timestamps start again.
    MetadataClient client =
        MetadataClient.builder().clock(PlayerClock.PRESENTATION).json(TimelineJson::read).build();
    status = "looking for metadata: undimmed";
    Thread thread =
        new Thread(
            () -> {
              Lookup lookup = search.apply(client);
              lookup
                  .timeline()
                  .ifPresentOrElse(this::use, () -> status = "undimmed: " + lookup.reason());
            });
    thread.setDaemon(true);
    thread.start();
    return thread;
  }

  private void use(Timeline metadata) {
    timeline = metadata;
    optimizer = PowerOptimizer.builder().display(display).transfer(transfer).build(metadata);
    status = transfer == Transfer.SDR ? "" : "HDR: undimmed";
  }

  DisplayProfile display() {
    return display;
  }

  String status() {
    return status;
  }

  /**
   * Returns the metadata's duration or, without metadata, ten seconds more than has been played.
   */
  double durationSeconds() {
    Timeline known = timeline;
    return known == null
        ? furthestSeconds + 10
        : (double) known.endTime() / known.format().timescale() - (double) startTime / timescale;
  }

  double battery() {
    return battery;
  }

  void setBattery(double percent) {
    battery = percent;
  }

  void setPaused(boolean paused) {
    this.paused = paused;
  }

  void seek(double seconds) {
    pendingSeekSeconds.set(seconds);
  }

  /** Returns the next frame when it is due; null while paused, or at the end. */
  @Nullable Frame awaitFrame() throws IOException, InterruptedException {
    Frame shown = nextFrame();
    if (shown == null) {
      Thread.sleep(40);
      return null;
    }
    long due = nanosAtStart + (long) (shown.seconds() * 1e9);
    // A frame over 0.2 s late or 2 s early, as after a pause or a gap, restarts the clock.
    if (Math.abs(due - System.nanoTime()) > 200_000_000
        && (due < System.nanoTime() || due - System.nanoTime() > 2_000_000_000)) {
      nanosAtStart += System.nanoTime() - due;
    } else {
      TimeUnit.NANOSECONDS.sleep(due - System.nanoTime());
    }
    return shown;
  }

  @Nullable Frame nextFrame() throws IOException {
    Double target = pendingSeekSeconds.getAndSet(null);
    if (target != null) {
      reader.close();
      reader = video.openReader();
      reader.startAt(startTime + Math.round(target * timescale));
      nanosAtStart = System.nanoTime() - (long) (target * 1e9);
    } else if (paused) {
      return null;
    }
    try (VideoFrame frame = reader.next()) {
      if (frame == null) {
        return null;
      }
      double seconds = (double) (frame.time() - startTime) / timescale;
      furthestSeconds = Math.max(furthestSeconds, seconds);
      Adjustment adjustment = adjust(Math.round(frame.time() * 1e6 / timescale), target != null);
      return new Frame(
          seconds,
          imageOf(frame.picture()),
          reader.pixelAspectRatio(),
          reader.rotationDegrees(),
          adjustment);
    }
  }

  @Override
  public void close() throws IOException {
    try (video) {
      reader.close();
    }
  }

  private Adjustment adjust(long micros, boolean afterSeek) {
    PowerOptimizer current = optimizer;
    if (current == null) {
      return Adjustment.NONE;
    }
    current.setBattery(battery);
    if (afterSeek) {
      current.seek();
    } else if (current != lastOptimizer) {
      // Metadata that arrives in mid-play must ramp down from the full backlight, not jump.
      current.startFromFullBacklight();
    }
    lastOptimizer = current;
    return current.update(micros).copy();
  }

  private static BufferedImage imageOf(Picture picture) {
    BufferedImage image =
        new BufferedImage(picture.width(), picture.height(), BufferedImage.TYPE_INT_RGB);
    int[] row = new int[picture.width()];
    for (int y = 0; y < picture.height(); y++) {
      picture.readRgb(y, row);
      image.getRaster().setDataElements(0, y, row.length, 1, row);
    }
    return image;
  }
}
