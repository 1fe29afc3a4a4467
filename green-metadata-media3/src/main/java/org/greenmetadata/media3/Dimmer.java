package org.greenmetadata.media3;

import android.app.Activity;
import android.content.Context;
import android.content.ContextWrapper;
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
import java.lang.ref.WeakReference;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import org.greenmetadata.MetadataSet;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.internal.Checks;
import org.greenmetadata.player.Adjustment;
import org.greenmetadata.player.Policy;
import org.greenmetadata.player.Reason;
import org.greenmetadata.streaming.DevicePower;
import org.greenmetadata.streaming.StreamSelector;
import org.jspecify.annotations.Nullable;

/**
 * Dims the screen while an {@link ExoPlayer} plays video with Green Metadata, and brightens the
 * pixels to match. Use it on the main thread, which must be the player's too.
 *
 * <pre>{@code
 * Dimmer dimmer = Dimmer.builder(context, dataSources).lcd(true).build();
 * ExoPlayer player = new ExoPlayer.Builder(context, dimmer.mediaSourceFactory()).build();
 * dimmer.attach(player);
 *
 * // In each activity that shows the player:
 * player.setVideoTextureView(view);
 * dimmer.showIn(activity, view);
 * }</pre>
 *
 * <p>A dimmer lives as long as its player, also in a service or a view model, and keeps no activity
 * alive. When in doubt it leaves the backlight full, and {@link #reason} says why.
 */
public final class Dimmer implements AutoCloseable {
  /** Is told on the main thread how the look-up of an item's metadata has ended. */
  @FunctionalInterface
  public interface Listener {
    /**
     * Called when a look-up has ended. It is not called if the item was removed from the player
     * first.
     *
     * @param item the item whose metadata was looked for
     * @param found whether metadata was fetched. It is false for metadata inside a transport
     *     stream, which arrives with the pictures and is still used.
     * @param error why the look-up failed, or null. An error does not stop playback.
     */
    void onFetched(MediaItem item, boolean found, @Nullable IOException error);
  }

  /** Is told on the main thread why the screen is not dimmed. */
  @FunctionalInterface
  public interface ReasonListener {
    /**
     * Called when {@link Dimmer#reason} changes.
     *
     * @param reason the new reason, or empty once the screen may be dimmed
     */
    void onReasonChanged(Optional<Reason> reason);
  }

  private final Builder settings;
  private final DimmerState state;
  private final ExecutorService workers =
      Executors.newCachedThreadPool(
          task -> {
            Thread thread = new Thread(task, "green-metadata");
            thread.setDaemon(true);
            return thread;
          });

  private Dimmer(Builder settings) {
    this.settings = settings;
    state = new DimmerState(settings.lcd, settings.display, settings.policy);
  }

  /**
   * Returns a builder for a dimmer that may outlive any activity, as in a service or a view model.
   *
   * @param context any context. If it is or wraps an activity, that is the default activity, which
   *     the dimmer does not keep alive.
   * @param dataSources the data sources through which both the media and its metadata are read
   * @return a new builder
   */
  public static Builder builder(Context context, DataSource.Factory dataSources) {
    return new Builder(activityOf(context), dataSources);
  }

  /**
   * Returns a builder for a dimmer with a default activity.
   *
   * @param activity the activity to dim when no other is named; the dimmer does not keep it alive
   * @param dataSources the data sources through which both the media and its metadata are read
   * @return a new builder
   */
  public static Builder builder(Activity activity, DataSource.Factory dataSources) {
    return new Builder(activity, dataSources);
  }

  /**
   * {@return a new media source factory to build the player with} Its sources fetch each item's
   * metadata. Items from any other factory play undimmed.
   */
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
    Listener onMain =
        (item, found, error) -> main.post(() -> listener.onFetched(item, found, error));
    ItemLookup loader = new ItemLookup(settings.dataSources, settings.sideFiles, settings.budget);
    return new TaggingFactory(plain, source -> new TaggingSource(source, loader, workers, onMain))
        .proxy;
  }

  /**
   * Returns the factory for a {@code DefaultTrackSelector} that keeps DASH within the energy
   * budget.
   *
   * @return a factory that picks each segment's rendition and the quality level of its dimming
   * @throws IllegalStateException if {@link Builder#budget} was not called
   */
  public ExoTrackSelection.Factory trackSelectionFactory() {
    if (settings.budget == null) {
      throw new IllegalStateException("no budget was set");
    }
    return settings.budget.selections();
  }

  /**
   * Follows a player, in place of any earlier one. The screen is not dimmed until {@link
   * #showIn(Activity, View)} gives it a window.
   *
   * @param player a player that was built with {@link #mediaSourceFactory}
   * @throws IllegalStateException if the dimmer is closed, or the player is not on the main thread
   */
  public void attach(ExoPlayer player) {
    checkOpen();
    if (!player.getApplicationLooper().equals(Looper.getMainLooper())) {
      throw new IllegalStateException("the player must be on the main thread");
    }
    state.attach(player, settings.frameListener);
  }

  /**
   * Follows a player, and dims the window of the view that it draws on. Call it again for a new
   * view.
   *
   * @param player a player that was built with {@link #mediaSourceFactory}
   * @param videoView the view that the player draws on; only a {@link TextureView} can be
   *     brightened
   * @throws IllegalStateException if the dimmer is closed, if the player is not on the main thread,
   *     or if neither the view nor the builder has an activity
   */
  public void attach(ExoPlayer player, View videoView) {
    attach(player);
    Activity viewsActivity = activityOf(videoView.getContext());
    showIn(viewsActivity != null ? viewsActivity : defaultActivity(), videoView);
  }

  /**
   * Follows a player whose pixels the app brightens itself, and dims the builder's activity.
   *
   * @param player a player that was built with {@link #mediaSourceFactory}
   * @param pixels receives each new gain
   * @throws IllegalStateException if the dimmer is closed, if the player is not on the main thread,
   *     or if the builder has no activity
   */
  public void attach(ExoPlayer player, PixelSink pixels) {
    attach(player);
    showIn(defaultActivity(), pixels);
  }

  /**
   * Dims an activity's window, in place of any earlier one.
   *
   * @param activity the activity that shows the player
   * @param videoView the view that the player draws on; only a {@link TextureView} can be
   *     brightened
   * @return the window, which is dimmed until it is closed or the activity is destroyed
   * @throws IllegalStateException if the dimmer is closed
   */
  public DimmedWindow showIn(Activity activity, View videoView) {
    checkOpen();
    return state.showIn(activity, VideoSurface.of(videoView));
  }

  /**
   * Dims an activity's window, in place of any earlier one, for an app that brightens the pixels
   * itself.
   *
   * @param activity the activity that shows the player
   * @param pixels receives each new gain
   * @return the window, which is dimmed until it is closed or the activity is destroyed
   * @throws IllegalStateException if the dimmer is closed
   */
  public DimmedWindow showIn(Activity activity, PixelSink pixels) {
    checkOpen();
    return state.showIn(activity, pixels::apply);
  }

  /**
   * Switches the dimming on or off. The brightness changes gradually.
   *
   * @param enabled whether to dim; true at first
   */
  public void setEnabled(boolean enabled) {
    state.setEnabled(enabled);
  }

  /**
   * Keeps one quality level, whatever the battery or a budget says, until {@link #followBattery}.
   *
   * @param level 0, which is lossless, to 15; a level beyond the metadata's last means the last
   * @throws IllegalArgumentException if the level is out of range
   */
  public void setLevel(int level) {
    state.setLevel(OptionalInt.of(Checks.range("the level", level, 0, MetadataSet.MAX_LEVELS)));
  }

  /** Ends {@link #setLevel}, so that the battery or the budget picks the quality again. */
  public void followBattery() {
    state.setLevel(OptionalInt.empty());
  }

  /**
   * {@return the backlight, gain and offset that are applied now} It is {@link Adjustment#NONE}
   * before any dimming.
   */
  public Adjustment adjustment() {
    return state.applied();
  }

  /**
   * {@return why the screen is not dimmed, or empty if it may be} It is also empty during a scene
   * that is merely too bright to dim.
   */
  public Optional<Reason> reason() {
    return state.reason();
  }

  /**
   * Adds a listener for changes of {@link #reason}. It is not called with the current reason.
   *
   * @param listener the listener, which the dimmer keeps until it is removed
   */
  public void addReasonListener(ReasonListener listener) {
    state.reasonListeners.add(listener);
  }

  /**
   * Removes a listener, if it was added.
   *
   * @param listener the listener to remove
   */
  public void removeReasonListener(ReasonListener listener) {
    state.reasonListeners.remove(listener);
  }

  /**
   * Stops fetching metadata, and ends the dimming as {@link DimmedWindow#close} does. The player
   * plays on. A closed dimmer cannot be attached again.
   */
  @Override
  public void close() {
    workers.shutdownNow();
    state.close();
  }

  private void checkOpen() {
    if (workers.isShutdown()) {
      throw new IllegalStateException("the dimmer is closed");
    }
  }

  private Activity defaultActivity() {
    Activity activity = settings.activity.get();
    if (activity == null) {
      throw new IllegalStateException("the dimmer has no activity; call showIn with one");
    }
    return activity;
  }

  private static @Nullable Activity activityOf(Context context) {
    if (context instanceof Activity activity) {
      return activity;
    }
    return context instanceof ContextWrapper wrapper ? activityOf(wrapper.getBaseContext()) : null;
  }

  /** Configures one {@link Dimmer}. Not thread-safe. */
  public static final class Builder {
    private final WeakReference<@Nullable Activity> activity;
    private final DataSource.Factory dataSources;
    private boolean lcd;
    private DisplayProfile display = DisplayProfile.DEFAULT;
    private Policy policy = Policy.DEFAULT;
    private Function<MediaItem, @Nullable Uri> sideFiles = item -> null;
    private @Nullable EnergyBudget budget;
    private Listener listener = (item, found, error) -> {};
    private @Nullable VideoFrameMetadataListener frameListener;
    private Consumer<DefaultMediaSourceFactory> mediaSourceSetup = factory -> {};
    private ExtractorsFactory extractors = new DefaultExtractorsFactory();
    private TsPayloadReader.Factory payloadReaders = new DefaultTsPayloadReaderFactory();

    private Builder(@Nullable Activity activity, DataSource.Factory dataSources) {
      this.activity = new WeakReference<>(activity);
      this.dataSources = dataSources;
    }

    /**
     * States whether the panel is an LCD. Android does not reveal that, and dimming saves power
     * only on an LCD.
     *
     * @param lcd true to allow dimming; the default is false
     * @return this builder
     */
    public Builder lcd(boolean lcd) {
      this.lcd = lcd;
      return this;
    }

    /**
     * Sets the model of the panel's light and power.
     *
     * @param display the profile; the default is {@link DisplayProfile#DEFAULT}
     * @return this builder
     */
    public Builder display(DisplayProfile display) {
      this.display = display;
      return this;
    }

    /**
     * Sets the quality that the user wants at each battery level.
     *
     * @param policy the policy; the default is {@link Policy#DEFAULT}
     * @return this builder
     */
    public Builder policy(Policy policy) {
      this.policy = policy;
      return this;
    }

    /**
     * Sets where to find metadata that is stored apart from the video, in an MP4 file of its own.
     * That may be a backlight service's {@code /v1/metadata}.
     *
     * @param sideFiles returns the address of an item's metadata, or null to look in the item
     *     itself. It is called on a background thread.
     * @return this builder
     */
    public Builder sideFiles(Function<MediaItem, @Nullable Uri> sideFiles) {
      this.sideFiles = sideFiles;
      return this;
    }

    /**
     * Sets the energy budget for {@link Dimmer#trackSelectionFactory}.
     *
     * @param device the model of the power that the device draws for its display, decoder and radio
     * @param joules returns the energy that is left for the rest of the item, in joules. It is
     *     called on a background thread.
     * @return this builder
     */
    public Builder budget(DevicePower device, DoubleSupplier joules) {
      this.budget = new EnergyBudget(new StreamSelector(device), joules);
      return this;
    }

    /**
     * Sets the listener for the result of each item's metadata look-up.
     *
     * @param listener the listener, in place of any earlier one
     * @return this builder
     */
    public Builder listener(Listener listener) {
      this.listener = listener;
      return this;
    }

    /**
     * Sets the app's own frame listener. A player has only one, and the dimmer needs that place, so
     * the dimmer passes each frame on.
     *
     * @param listener the listener, which is called on the playback thread
     * @return this builder
     */
    public Builder frameListener(VideoFrameMetadataListener listener) {
      this.frameListener = listener;
      return this;
    }

    /**
     * Lets the app configure the factory that {@link Dimmer#mediaSourceFactory} wraps, for example
     * for adverts or DRM.
     *
     * @param setup is called once with each new factory
     * @return this builder
     */
    public Builder mediaSourceSetup(Consumer<DefaultMediaSourceFactory> setup) {
      this.mediaSourceSetup = setup;
      return this;
    }

    /**
     * Sets the app's own extractors. Their {@code TsExtractor} is replaced with a new one, because
     * the dimmer needs access to its timestamp adjuster.
     *
     * @param extractors the extractors; the default is a {@link DefaultExtractorsFactory}
     * @param payloadReaders the payload readers for the new {@code TsExtractor}
     * @return this builder
     */
    public Builder extractors(
        ExtractorsFactory extractors, TsPayloadReader.Factory payloadReaders) {
      this.extractors = extractors;
      this.payloadReaders = payloadReaders;
      return this;
    }

    /** {@return the new dimmer} The builder must not be used again. */
    public Dimmer build() {
      return new Dimmer(this);
    }
  }
}
