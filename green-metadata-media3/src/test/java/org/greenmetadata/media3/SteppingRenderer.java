package org.greenmetadata.media3;

import androidx.media3.common.C;
import androidx.media3.common.Format;
import androidx.media3.common.MimeTypes;
import androidx.media3.common.PlaybackParameters;
import androidx.media3.decoder.DecoderInputBuffer;
import androidx.media3.exoplayer.BaseRenderer;
import androidx.media3.exoplayer.FormatHolder;
import androidx.media3.exoplayer.MediaClock;
import androidx.media3.exoplayer.RendererCapabilities;
import androidx.media3.exoplayer.video.VideoFrameMetadataListener;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;

/**
 * Stands in for the decoder: it puts samples in order of time, and shows one whenever the test
 * allows it.
 */
final class SteppingRenderer extends BaseRenderer {
  private static final int REORDER_DEPTH = 5;

  /** A sample, by its time for the renderer and in its period. */
  record Frame(long rendererTime, long micros, Format format) {}

  final Semaphore allowed = new Semaphore(0);
  final BlockingQueue<Frame> shown = new LinkedBlockingQueue<>();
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
  private volatile long position;

  SteppingRenderer() {
    super(C.TRACK_TYPE_VIDEO);
  }

  @Override
  public String getName() {
    return "stepping";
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

  /** The player's time follows the frames, so that the test need not wait for it. */
  @Override
  public MediaClock getMediaClock() {
    return new MediaClock() {
      private PlaybackParameters parameters = PlaybackParameters.DEFAULT;

      @Override
      public long getPositionUs() {
        return position;
      }

      @Override
      public void setPlaybackParameters(PlaybackParameters next) {
        parameters = next;
      }

      @Override
      public PlaybackParameters getPlaybackParameters() {
        return parameters;
      }
    };
  }

  @Override
  protected void onPositionReset(long positionUs, boolean joining) {
    decoded.clear();
    inputEnded = false;
    start = positionUs;
    position = positionUs;
    resets.incrementAndGet();
  }

  @Override
  public void render(long positionUs, long elapsedRealtimeUs) {
    if (fails) {
      throw new IllegalStateException("the decoder has failed");
    }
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
    if (!decoded.isEmpty()
        && (inputEnded || decoded.size() >= REORDER_DEPTH)
        && getState() == STATE_STARTED
        && allowed.tryAcquire()) {
      Frame frame = decoded.remove();
      position = frame.rendererTime() + (isEnded() ? 1_000_000 : 0);
      if (listener != null) {
        listener.onVideoFrameAboutToBeRendered(frame.micros(), 0, frame.format(), null);
      }
      shown.add(frame);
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
