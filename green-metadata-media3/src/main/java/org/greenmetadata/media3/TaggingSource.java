package org.greenmetadata.media3;

import androidx.media3.common.C;
import androidx.media3.common.MediaItem;
import androidx.media3.common.Timeline;
import androidx.media3.exoplayer.dash.manifest.DashManifest;
import androidx.media3.exoplayer.source.MediaPeriod;
import androidx.media3.exoplayer.source.MediaSource;
import androidx.media3.exoplayer.source.WrappingMediaSource;
import androidx.media3.exoplayer.upstream.Allocator;
import java.io.IOException;
import java.util.Objects;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.greenmetadata.media3.ItemLookup.ItemMetadata;
import org.jspecify.annotations.Nullable;

/**
 * A media source that fetches its item's metadata in the background once it is prepared, and wraps
 * its periods in {@link TaggingPeriod}s.
 */
final class TaggingSource extends WrappingMediaSource {
  final ExecutorService workers;

  private final ItemLookup loader;
  private final Dimmer.Listener listener;
  private volatile AtomicReference<@Nullable ItemMetadata> metadata = new AtomicReference<>();
  private @Nullable Future<?> loading;
  private Timeline timeline = Timeline.EMPTY;

  TaggingSource(
      MediaSource source, ItemLookup loader, ExecutorService workers, Dimmer.Listener listener) {
    super(source);
    this.loader = loader;
    this.workers = workers;
    this.listener = listener;
  }

  @Nullable ItemMetadata metadata() {
    return metadata.get();
  }

  @Override
  protected void prepareSourceInternal() {
    super.prepareSourceInternal();
    // Each preparation has its own reference, so that a cancelled load cannot overwrite a later
    // result.
    AtomicReference<@Nullable ItemMetadata> result = new AtomicReference<>();
    metadata = result;
    MediaItem item = getMediaItem();
    try {
      loading = workers.submit(() -> load(item, result));
    } catch (RejectedExecutionException closed) {
      loading = null;
    }
  }

  @Override
  protected void releaseSourceInternal() {
    super.releaseSourceInternal();
    if (loading != null) {
      loading.cancel(true);
    }
  }

  @Override
  protected void onChildSourceInfoRefreshed(Timeline next) {
    timeline = next;
    super.onChildSourceInfoRefreshed(next);
  }

  @Override
  public MediaPeriod createPeriod(MediaPeriodId id, Allocator allocator, long startPositionUs) {
    int index = timeline.getIndexOfPeriod(id.periodUid);
    boolean content = !id.isAd() && index != C.INDEX_UNSET && !hasStitchedAds(index);
    return new TaggingPeriod(
            super.createPeriod(id, allocator, startPositionUs),
            this,
            content,
            content ? presentationStartMicros(index) : 0)
        .proxy;
  }

  @Override
  public void releasePeriod(MediaPeriod period) {
    super.releasePeriod(Objects.requireNonNull(ForwardingProxy.unwrap(MediaPeriod.class, period)));
  }

  private void load(MediaItem item, AtomicReference<@Nullable ItemMetadata> result) {
    IOException error = null;
    try {
      result.set(loader.load(item));
    } catch (IOException e) {
      error = e;
    } catch (RuntimeException | OutOfMemoryError e) {
      error = new IOException(e);
    }
    // The thread is interrupted when the item is no longer played, and then nobody is waiting.
    if (!Thread.currentThread().isInterrupted()) {
      listener.onFetched(item, result.get() != null, error);
    }
  }

  /**
   * Returns whether a period has server-side inserted adverts, around which Media3 shifts the
   * content's times.
   */
  private boolean hasStitchedAds(int index) {
    Timeline.Period period = timeline.getPeriod(index, new Timeline.Period());
    return IntStream.range(0, period.getAdGroupCount())
        .anyMatch(period::isServerSideInsertedAdGroup);
  }

  /** Returns Media3's DASH manifest or HLS playlists, if it has any. For the playback thread. */
  @Nullable Object manifest() {
    return timeline.isEmpty() ? null : timeline.getWindow(0, new Timeline.Window()).manifest;
  }

  boolean isHls() {
    return ItemLookup.typeOf(getMediaItem()) == C.CONTENT_TYPE_HLS;
  }

  private long presentationStartMicros(int index) {
    // The type is checked first, so that DashManifest is not loaded in an app without Media3's DASH
    // module.
    return ItemLookup.typeOf(getMediaItem()) == C.CONTENT_TYPE_DASH
            && manifest() instanceof DashManifest dash
        ? 1000 * dash.getPeriod(index).startMs
        : 0;
  }
}
