package org.greenmetadata.media3;

import androidx.media3.common.C;
import androidx.media3.common.MediaItem;
import androidx.media3.exoplayer.source.MediaSource;
import java.lang.reflect.Method;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A media source factory that wraps each source of the app's own factory in a {@link
 * TaggingSource}.
 */
final class TaggingFactory extends ForwardingProxy<MediaSource.Factory> {
  private final UnaryOperator<MediaSource> tagging;

  TaggingFactory(MediaSource.Factory plain, UnaryOperator<MediaSource> tagging) {
    super(MediaSource.Factory.class, plain);
    this.tagging = tagging;
  }

  @Override
  @Nullable Object intercept(Method method, @Nullable Object[] arguments) throws Throwable {
    Object result = forward(method, arguments);
    if (result instanceof MediaSource source && arguments[0] instanceof MediaItem item) {
      // Media3 creates its HLS factory with the first HLS source. So the source is made again once
      // our extractors are installed.
      boolean tapped =
          ItemLookup.typeOf(item) == C.CONTENT_TYPE_HLS && HlsSources.installExtractors(target);
      return tagging.apply(tapped ? target.createMediaSource(item) : source);
    }
    return target.equals(result) ? proxy : result;
  }
}
