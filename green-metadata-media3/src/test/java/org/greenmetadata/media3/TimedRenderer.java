package org.greenmetadata.media3;

import android.os.SystemClock;
import androidx.media3.common.C;
import androidx.media3.common.Format;
import androidx.media3.common.MimeTypes;
import androidx.media3.decoder.DecoderInputBuffer;
import androidx.media3.exoplayer.BaseRenderer;
import androidx.media3.exoplayer.FormatHolder;
import androidx.media3.exoplayer.RendererCapabilities;
import androidx.media3.exoplayer.video.VideoFrameMetadataListener;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;

/**
 * Stands in for the decoder. Like Media3's own renderer, it puts samples in order of time, shows
 * the first one at once, and announces the others up to 50 ms before their release time.
 */
final class TimedRenderer extends BaseRenderer {
  private static final int REORDER_DEPTH = 5;

  private static final long EARLY_MICROS = 50_000;

  /** A sample, by its time for the renderer and in its period. */
  record Frame(long rendererTime, long micros, Format format) {}

  /** A frame with its release time on Android's clock. */
  record Released(Frame frame, long uptimeMillis) {}

  final BlockingQueue<Released> released = new LinkedBlockingQueue<>();
  volatile UnaryOperator<Format> formats = format -> format;
  volatile boolean fails;
  final AtomicInteger resets = new AtomicInteger();

  private final DecoderInputBuffer buffer =
      new DecoderInputBuffer(DecoderInputBuffer.BUFFER_REPLACEMENT_MODE_NORMAL);
  private final PriorityQueue<Frame> decoded =
      new PriorityQueue<>(Comparator.comparingLong(Frame::rendererTime));
  private VideoFrameMetadataListener listener;
  private Format format;
  private boolean inputEnded;
  private long start;
  private boolean showsAFrame;
  private float speed = 1;

  TimedRenderer() {
    super(C.TRACK_TYPE_VIDEO);
  }

  @Override
  public String getName() {
    return "timed";
  }

  @Override
  public int supportsFormat(Format format) {
    return MimeTypes.isVideo(format.sampleMimeType)
        ? RendererCapabilities.create(C.FORMAT_HANDLED, ADAPTIVE_SEAMLESS, TUNNELING_NOT_SUPPORTED)
        : RendererCapabilities.create(C.FORMAT_UNSUPPORTED_TYPE);
  }

  @Override
  public void handleMessage(int type, Object message) {
    if (type == MSG_SET_VIDEO_FRAME_METADATA_LISTENER) {
      listener = (VideoFrameMetadataListener) message;
    }
  }

  @Override
  public void setPlaybackSpeed(float current, float target) {
    speed = current;
  }

  @Override
  protected void onPositionReset(long positionUs, boolean joining) {
    decoded.clear();
    inputEnded = false;
    start = positionUs;
    showsAFrame = false;
    resets.incrementAndGet();
  }

  @Override
  public void render(long positionUs, long elapsedRealtimeUs) {
    if (fails) {
      throw new IllegalStateException("the decoder has failed");
    }
    for (decode();
        !decoded.isEmpty() && (inputEnded || decoded.size() >= REORDER_DEPTH);
        decode()) {
      long early =
          showsAFrame ? (long) ((decoded.element().rendererTime() - positionUs) / speed) : 0;
      if (showsAFrame && (getState() != STATE_STARTED || early > EARLY_MICROS)) {
        return;
      }
      showsAFrame = true;
      Frame frame = decoded.remove();
      if (listener != null) {
        listener.onVideoFrameAboutToBeRendered(
            frame.micros(), getClock().nanoTime() + 1000 * early, frame.format(), null);
      }
      released.add(new Released(frame, SystemClock.uptimeMillis() + early / 1000));
    }
  }

  private void decode() {
    int result = C.RESULT_FORMAT_READ;
    while (!inputEnded && decoded.size() < REORDER_DEPTH && result != C.RESULT_NOTHING_READ) {
      FormatHolder holder = getFormatHolder();
      buffer.clear();
      result = readSource(holder, buffer, 0);
      if (result == C.RESULT_FORMAT_READ) {
        format = formats.apply(holder.format);
      } else if (result == C.RESULT_BUFFER_READ) {
        inputEnded = buffer.isEndOfStream();
        if (!inputEnded && buffer.timeUs >= start) {
          decoded.add(new Frame(buffer.timeUs, buffer.timeUs - getStreamOffsetUs(), format));
        }
      }
    }
  }

  @Override
  public boolean isReady() {
    return !decoded.isEmpty() || isSourceReady();
  }

  @Override
  public boolean isEnded() {
    return inputEnded && decoded.isEmpty();
  }
}
