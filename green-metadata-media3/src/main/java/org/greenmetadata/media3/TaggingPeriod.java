package org.greenmetadata.media3;

import androidx.media3.common.C;
import androidx.media3.common.Format;
import androidx.media3.exoplayer.FormatHolder;
import androidx.media3.exoplayer.source.EmptySampleStream;
import androidx.media3.exoplayer.source.MediaPeriod;
import androidx.media3.exoplayer.source.SampleStream;
import androidx.media3.exoplayer.trackselection.ExoTrackSelection;
import java.lang.reflect.Method;
import org.greenmetadata.media3.ItemLookup.ItemMetadata;
import org.jspecify.annotations.Nullable;

/**
 * A media period that puts a {@link PeriodTag} into its video's formats, and otherwise forwards
 * every call to Media3's own period.
 */
final class TaggingPeriod extends ForwardingProxy<MediaPeriod> {
  /** In DASH, when the period starts in the presentation; else 0. In microseconds. */
  final long presentationStartMicros;

  /** The track selection that picks this period's quality levels, if there is an energy budget. */
  @Nullable BudgetSelection budgetSelection;

  final TaggingSource source;
  private final boolean content;

  TaggingPeriod(
      MediaPeriod period, TaggingSource source, boolean content, long presentationStartMicros) {
    super(MediaPeriod.class, period);
    this.source = source;
    this.content = content;
    this.presentationStartMicros = presentationStartMicros;
  }

  /** Returns false for an advert, which the item's metadata does not describe. */
  boolean isContent() {
    return content;
  }

  @Nullable ItemMetadata metadata() {
    return content ? source.metadata() : null;
  }

  @Override
  @Nullable Object intercept(Method method, @Nullable Object[] arguments) throws Throwable {
    if (arguments.length > 0 && arguments[0] instanceof MediaPeriod.Callback callback) {
      arguments[0] = new ProxyCallback(callback);
    } else if (arguments.length > 2
        && arguments[0] instanceof ExoTrackSelection[] selections
        && arguments[2] instanceof SampleStream[] streams) {
      return selectTracks(method, arguments, selections, streams);
    }
    return forward(method, arguments);
  }

  private @Nullable Object selectTracks(
      Method method,
      @Nullable Object[] arguments,
      @Nullable ExoTrackSelection[] selections,
      @Nullable SampleStream[] streams)
      throws Throwable {
    @Nullable SampleStream[] inner = new SampleStream[streams.length];
    budgetSelection = null;
    for (int i = 0; i < streams.length; i++) {
      inner[i] = unwrap(SampleStream.class, streams[i]);
      if (selections[i] instanceof BudgetSelection selection) {
        selection.bind(this, source.workers);
        budgetSelection = selection;
      }
    }
    arguments[2] = inner;
    Object position = forward(method, arguments);
    for (int i = 0; i < streams.length; i++) {
      SampleStream stream = inner[i];
      ExoTrackSelection selection = selections[i];
      if (stream == null
          || selection == null
          || selection.getTrackGroup().type != C.TRACK_TYPE_VIDEO
          || stream instanceof EmptySampleStream) {
        streams[i] = stream;
      } else if (!stream.equals(unwrap(SampleStream.class, streams[i]))) {
        streams[i] = new TaggingStream(stream).proxy;
      }
    }
    return position;
  }

  /**
   * Replaces the inner period with the proxy in callbacks, because the player knows only the proxy.
   */
  private final class ProxyCallback implements MediaPeriod.Callback {
    private final MediaPeriod.Callback player;

    ProxyCallback(MediaPeriod.Callback player) {
      this.player = player;
    }

    @Override
    public void onPrepared(MediaPeriod inner) {
      player.onPrepared(proxy);
    }

    @Override
    public void onContinueLoadingRequested(MediaPeriod inner) {
      player.onContinueLoadingRequested(proxy);
    }
  }

  private final class TaggingStream extends ForwardingProxy<SampleStream> {
    TaggingStream(SampleStream stream) {
      super(SampleStream.class, stream);
    }

    @Override
    @Nullable Object intercept(Method method, @Nullable Object[] arguments) throws Throwable {
      Object result = forward(method, arguments);
      if (result instanceof Integer read
          && read == C.RESULT_FORMAT_READ
          && arguments.length > 0
          && arguments[0] instanceof FormatHolder holder
          && holder.format != null) {
        holder.format = tagged(holder.format);
      }
      return result;
    }

    private Format tagged(Format format) {
      return format
          .buildUpon()
          .setCustomData(
              new PeriodTag(
                  TaggingPeriod.this,
                  format.customData instanceof SectionStore store ? store : null,
                  format.customData instanceof HlsExtractorState hls ? hls : null))
          .build();
    }
  }
}
