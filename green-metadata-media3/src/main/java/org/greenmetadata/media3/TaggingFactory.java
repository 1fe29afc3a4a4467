package org.greenmetadata.media3;

import androidx.media3.common.MediaItem;
import androidx.media3.exoplayer.drm.DrmSessionManagerProvider;
import androidx.media3.exoplayer.source.MediaSource;
import androidx.media3.exoplayer.upstream.LoadErrorHandlingPolicy;
import java.util.concurrent.ExecutorService;

/** Makes Media3's usual sources, each inside a {@link TaggingSource}. */
final class TaggingFactory implements MediaSource.Factory {
  private final MediaSource.Factory plain;
  private final MetadataLoader loader;
  private final ExecutorService workers;
  private final Dimmer.Listener listener;

  TaggingFactory(
      MediaSource.Factory plain,
      MetadataLoader loader,
      ExecutorService workers,
      Dimmer.Listener listener) {
    this.plain = plain;
    this.loader = loader;
    this.workers = workers;
    this.listener = listener;
  }

  @Override
  public MediaSource createMediaSource(MediaItem item) {
    return new TaggingSource(plain.createMediaSource(item), loader, workers, listener);
  }

  @Override
  public MediaSource.Factory setDrmSessionManagerProvider(DrmSessionManagerProvider provider) {
    plain.setDrmSessionManagerProvider(provider);
    return this;
  }

  @Override
  public MediaSource.Factory setLoadErrorHandlingPolicy(LoadErrorHandlingPolicy policy) {
    plain.setLoadErrorHandlingPolicy(policy);
    return this;
  }

  @Override
  public int[] getSupportedTypes() {
    return plain.getSupportedTypes();
  }
}
