package org.greenmetadata.media3;

import android.app.Activity;
import android.net.Uri;
import android.os.Handler;
import android.os.Looper;
import android.view.TextureView;
import android.view.View;
import androidx.media3.common.MediaItem;
import androidx.media3.datasource.DataSource;
import androidx.media3.exoplayer.ExoPlayer;
import androidx.media3.exoplayer.source.DefaultMediaSourceFactory;
import androidx.media3.exoplayer.source.MediaSource;
import androidx.media3.exoplayer.trackselection.ExoTrackSelection;
import androidx.media3.exoplayer.video.VideoFrameMetadataListener;
import androidx.media3.extractor.DefaultExtractorsFactory;
import androidx.media3.extractor.ExtractorsFactory;
import androidx.media3.extractor.ts.DefaultTsPayloadReaderFactory;
import androidx.media3.extractor.ts.TsPayloadReader;
import java.io.IOException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.player.Adjustment;
import org.greenmetadata.player.Policy;
import org.greenmetadata.streaming.DevicePower;
import org.greenmetadata.streaming.StreamSelector;
import org.jspecify.annotations.Nullable;

/**
 * Dims an activity's screen while an {@link ExoPlayer} plays video with Green Metadata, and
 * brightens the pixels to match. Use it on the main thread, which must be the player's too.
 *
 * <pre>{@code
 * Dimmer dimmer = Dimmer.builder(activity, dataSources).lcd(true).build();
 * ExoPlayer player = new ExoPlayer.Builder(activity, dimmer.mediaSourceFactory()).build();
 * player.setVideoTextureView(view);
 * dimmer.attach(player, view);
 * }</pre>
 *
 * <p>When in doubt it leaves the backlight full; docs/android.md lists the cases.
 */
public final class Dimmer implements AutoCloseable {
  /** Hears how the search for an item's metadata has ended, on the main thread. */
  @FunctionalInterface
  public interface Listener {
    /**
     * Nothing is found for a transport stream, whose sections come with its pictures. An error does
     * not stop playback.
     */
    void onFetched(MediaItem item, boolean found, @Nullable IOException error);
  }

  private final Builder settings;
  private final ExecutorService workers =
      Executors.newCachedThreadPool(
          task -> {
            Thread thread = new Thread(task, "green-metadata");
            thread.setDaemon(true);
            return thread;
          });
  private @Nullable Attachment attachment;

  private Dimmer(Builder settings) {
    this.settings = settings;
  }

  /** Returns a builder. The media and its metadata are both read through these data sources. */
  public static Builder builder(Activity activity, DataSource.Factory dataSources) {
    return new Builder(activity, dataSources);
  }

  /** Returns the factory to build the player with. Items from any other play undimmed. */
  public MediaSource.Factory mediaSourceFactory() {
    DefaultMediaSourceFactory plain =
        new DefaultMediaSourceFactory(
            settings.dataSources,
            settings.lcd
                ? new TappingExtractors(settings.extractors, settings.payloadReaders)
                : settings.extractors);
    settings.mediaSourceSetup.accept(plain);
    if (!settings.lcd) {
      return plain;
    }
    Handler main = new Handler(Looper.getMainLooper());
    Listener listener = settings.listener;
    return new TaggingFactory(
        plain,
        settings.dataSources,
        new MetadataLoader(settings.dataSources, settings.sideFiles, settings.budget),
        workers,
        (item, found, error) -> main.post(() -> listener.onFetched(item, found, error)));
  }

  /**
   * Returns the factory for a {@code DefaultTrackSelector} that keeps DASH within the budget.
   *
   * @throws IllegalStateException if the builder was given no budget
   */
  public ExoTrackSelection.Factory trackSelectionFactory() {
    if (settings.budget == null) {
      throw new IllegalStateException("no budget was set");
    }
    return settings.budget.selections();
  }

  /**
   * Starts to dim for a player that draws on this view. Only a {@link TextureView} can be filtered,
   * so with any other nothing is dimmed.
   */
  public void attach(ExoPlayer player, View videoView) {
    detach();
    if (videoView instanceof TextureView texture) {
      TextureFilter filter = new TextureFilter(texture);
      attach(player, filter, filter::showsTheVideo);
    }
  }

  /** Starts to dim for a player whose pixels the app brightens itself. */
  public void attach(ExoPlayer player, PixelSink pixels) {
    detach();
    attach(player, pixels, () -> true);
  }

  /** Returns what the screen is set to now. */
  public Adjustment adjustment() {
    return attachment == null ? Adjustment.NONE : attachment.applied();
  }

  /** Gives the brightness back, removes the filter and stops fetching. The player plays on. */
  @Override
  public void close() {
    detach();
    workers.shutdownNow();
  }

  private void attach(ExoPlayer player, PixelSink pixels, BooleanSupplier pixelsAreOurs) {
    if (workers.isShutdown() || !player.getApplicationLooper().equals(Looper.getMainLooper())) {
      throw new IllegalStateException("the dimmer must be open, and the player on the main thread");
    }
    if (settings.lcd) {
      attachment =
          new Attachment(
              settings.activity,
              player,
              pixels,
              pixelsAreOurs,
              settings.display,
              settings.policy,
              settings.frameListener);
      attachment.start();
    }
  }

  private void detach() {
    if (attachment != null) {
      attachment.close();
      attachment = null;
    }
  }

  /** Sets up one dimmer. Not thread-safe. */
  public static final class Builder {
    private final Activity activity;
    private final DataSource.Factory dataSources;
    private boolean lcd;
    private DisplayProfile display = DisplayProfile.DEFAULT;
    private Policy policy = Policy.DEFAULT;
    private Function<MediaItem, @Nullable Uri> sideFiles = item -> null;
    private @Nullable Budget budget;
    private Listener listener = (item, found, error) -> {};
    private @Nullable VideoFrameMetadataListener frameListener;
    private Consumer<DefaultMediaSourceFactory> mediaSourceSetup = factory -> {};
    private ExtractorsFactory extractors = new DefaultExtractorsFactory();
    private TsPayloadReader.Factory payloadReaders = new DefaultTsPayloadReaderFactory();

    private Builder(Activity activity, DataSource.Factory dataSources) {
      this.activity = activity;
      this.dataSources = dataSources;
    }

    /**
     * Says whether the panel is an LCD, which Android does not tell. Until then nothing is dimmed.
     */
    public Builder lcd(boolean lcd) {
      this.lcd = lcd;
      return this;
    }

    /** Sets the panel's model. */
    public Builder display(DisplayProfile display) {
      this.display = display;
      return this;
    }

    /** Sets the user's policy. */
    public Builder policy(Policy policy) {
      this.policy = policy;
      return this;
    }

    /**
     * Gives the address of an item's metadata as an MP4 file of its own, such as the service's; or
     * null to look in the item. It is asked on a background thread.
     */
    public Builder sideFiles(Function<MediaItem, @Nullable Uri> sideFiles) {
      this.sideFiles = sideFiles;
      return this;
    }

    /**
     * Sets the budget for {@link Dimmer#trackSelectionFactory}. The joules that are left for the
     * rest of the item are asked for on a background thread.
     */
    public Builder budget(DevicePower device, DoubleSupplier joules) {
      this.budget = new Budget(new StreamSelector(device), joules);
      return this;
    }

    /** Sets who hears of metadata that was fetched or has failed. */
    public Builder listener(Listener listener) {
      this.listener = listener;
      return this;
    }

    /** Passes frames on to the app's own listener, since a player has room for only one. */
    public Builder frameListener(VideoFrameMetadataListener listener) {
      this.frameListener = listener;
      return this;
    }

    /** Lets the app set up the underlying factory, for example for adverts. */
    public Builder mediaSourceSetup(Consumer<DefaultMediaSourceFactory> setup) {
      this.mediaSourceSetup = setup;
      return this;
    }

    /**
     * Sets the app's extractors. The one for transport streams is made anew, with these readers.
     */
    public Builder extractors(
        ExtractorsFactory extractors, TsPayloadReader.Factory payloadReaders) {
      this.extractors = extractors;
      this.payloadReaders = payloadReaders;
      return this;
    }

    /** Returns the dimmer. The builder must not be used again. */
    public Dimmer build() {
      return new Dimmer(this);
    }
  }
}
