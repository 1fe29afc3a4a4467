package org.greenmetadata.media3;

import androidx.media3.common.C;
import androidx.media3.common.MediaItem;
import androidx.media3.datasource.DataSource;
import androidx.media3.exoplayer.drm.DrmSessionManagerProvider;
import androidx.media3.exoplayer.source.MediaSource;
import androidx.media3.exoplayer.upstream.LoadErrorHandlingPolicy;
import java.util.Objects;
import java.util.concurrent.ExecutorService;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Makes Media3's usual sources, each inside a {@link TaggingSource}. */
final class TaggingFactory implements MediaSource.Factory {
  private final MediaSource.Factory plain;
  private final DataSource.Factory sources;
  private final MetadataLoader loader;
  private final ExecutorService workers;
  private final Dimmer.Listener listener;
  private @Nullable LoadErrorHandlingPolicy errorPolicy;

  TaggingFactory(
      MediaSource.Factory plain,
      DataSource.Factory sources,
      MetadataLoader loader,
      ExecutorService workers,
      Dimmer.Listener listener) {
    this.plain = plain;
    this.sources = sources;
    this.loader = loader;
    this.workers = workers;
    this.listener = listener;
  }

  @Override
  public MediaSource createMediaSource(MediaItem item) {
    return new TaggingSource(
        isPlainHls(item)
            ? HlsSources.create(item, sources, errorPolicy)
            : plain.createMediaSource(item),
        loader,
        workers,
        listener);
  }

  /**
   * Media3's own factory has no way in for HLS's extractors, and only it adds adverts, DRM and
   * subtitle files.
   */
  private boolean isPlainHls(MediaItem item) {
    MediaItem.LocalConfiguration video = Objects.requireNonNull(item.localConfiguration);
    return MetadataLoader.typeOf(item) == C.CONTENT_TYPE_HLS
        && video.adsConfiguration == null
        && video.drmConfiguration == null
        && video.subtitleConfigurations.isEmpty()
        && IntStream.of(plain.getSupportedTypes()).anyMatch(type -> type == C.CONTENT_TYPE_HLS);
  }

  @Override
  public MediaSource.Factory setDrmSessionManagerProvider(DrmSessionManagerProvider provider) {
    plain.setDrmSessionManagerProvider(provider);
    return this;
  }

  @Override
  public MediaSource.Factory setLoadErrorHandlingPolicy(LoadErrorHandlingPolicy policy) {
    errorPolicy = policy;
    plain.setLoadErrorHandlingPolicy(policy);
    return this;
  }

  @Override
  public int[] getSupportedTypes() {
    return plain.getSupportedTypes();
  }
}
