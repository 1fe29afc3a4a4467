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
  /** Hears how the search for an item's metadata has ended, on the main thread. */
  @FunctionalInterface
  public interface Listener {
    /**
     * Nothing is found for a transport stream, whose sections come with its pictures. An error does
     * not stop playback.
     */
    void onFetched(MediaItem item, boolean found, @Nullable IOException error);
  }

  /** Hears why nothing is dimmed, on the main thread. */
  @FunctionalInterface
  public interface ReasonListener {
    /**
     * Called when {@link Dimmer#reason} changes.
     *
     * @param reason the new reason, or nothing once the screen may be dimmed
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
   * Returns a builder.
   *
   * @param context any context; an activity is the default window, and is not kept alive
   * @param dataSources through which the media and its metadata are both read
   * @return the builder
   */
  public static Builder builder(Context context, DataSource.Factory dataSources) {
    return new Builder(activityOf(context), dataSources);
  }

  /**
   * Returns a builder for a dimmer whose default window is an activity's.
   *
   * @param activity which is not kept alive
   * @param dataSources through which the media and its metadata are both read
   * @return the builder
   */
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
    Listener onMain =
        (item, found, error) -> main.post(() -> listener.onFetched(item, found, error));
    ItemLookup loader = new ItemLookup(settings.dataSources, settings.sideFiles, settings.budget);
    return new TaggingFactory(plain, source -> new TaggingSource(source, loader, workers, onMain))
        .proxy;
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
   * Follows a player, in place of any earlier one. Nothing is dimmed until {@link #showIn}.
   *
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
   * @throws IllegalStateException as {@link #attach(ExoPlayer)} does, or if no activity is known
   */
  public void attach(ExoPlayer player, View videoView) {
    attach(player);
    Activity own = activityOf(videoView.getContext());
    showIn(own != null ? own : defaultActivity(), videoView);
  }

  /**
   * Follows a player whose pixels the app brightens itself, and dims the builder's activity.
   *
   * @throws IllegalStateException as {@link #attach(ExoPlayer)} does, or if no activity is known
   */
  public void attach(ExoPlayer player, PixelSink pixels) {
    attach(player);
    showIn(defaultActivity(), pixels);
  }

  /**
   * Dims an activity's window, in place of any earlier one, until the result is closed or the
   * activity is destroyed.
   *
   * @param videoView what the player draws on; only a {@link TextureView} can be brightened
   * @throws IllegalStateException if the dimmer is closed
   */
  public DimmedWindow showIn(Activity activity, View videoView) {
    checkOpen();
    return state.showIn(activity, VideoSurface.of(videoView));
  }

  /**
   * Dims an activity's window, for an app that brightens the pixels itself.
   *
   * @throws IllegalStateException if the dimmer is closed
   */
  public DimmedWindow showIn(Activity activity, PixelSink pixels) {
    checkOpen();
    return state.showIn(activity, pixels::apply);
  }

  /** Switches the dimming on or off, with a ramp. It is on at first. */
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

  /** Ends {@link #setLevel}. */
  public void followBattery() {
    state.setLevel(OptionalInt.empty());
  }

  /** Returns what the screen is set to now. */
  public Adjustment adjustment() {
    return state.applied();
  }

  /** Returns why nothing is dimmed. There is no reason during a scene that is merely too bright. */
  public Optional<Reason> reason() {
    return state.reason();
  }

  /** Adds a listener, which the dimmer keeps until it is removed. */
  public void addReasonListener(ReasonListener listener) {
    state.reasonListeners.add(listener);
  }

  /** Removes a listener, if it was added. */
  public void removeReasonListener(ReasonListener listener) {
    state.reasonListeners.remove(listener);
  }

  /**
   * Stops fetching, and closes the window as {@link DimmedWindow#close} does. The player plays on.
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

  /** Sets up one dimmer. Not thread-safe. */
  public static final class Builder {
    private final WeakReference<@Nullable Activity> activity;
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

    private Builder(@Nullable Activity activity, DataSource.Factory dataSources) {
      this.activity = new WeakReference<>(activity);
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
