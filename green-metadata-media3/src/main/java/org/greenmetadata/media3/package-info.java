/**
 * Dims an Android device's LCD while Media3's {@code ExoPlayer} plays video with Green Metadata.
 *
 * <h2>How it dims</h2>
 *
 * <p>A video's metadata says how far the backlight may go down in each scene. A {@link
 * org.greenmetadata.media3.Dimmer} fetches that metadata in the background, through the app's own
 * data sources. It then lowers the window's brightness, and puts a colour filter on the video's
 * {@code TextureView} so that the picture looks as before. Playback never waits for the metadata,
 * and a video without any plays untouched.
 *
 * <p>An app does three things. It builds the player with the dimmer's media source factory, which
 * ties each frame to its item's metadata. It attaches the player and its view. And it closes the
 * dimmer with the player, which gives the brightness back.
 *
 * <pre>{@code
 * Dimmer playDimmed(Activity activity, TextureView view, Uri film) {
 *   DataSource.Factory dataSources = new DefaultDataSource.Factory(activity);
 *   // Android does not reveal the kind of panel, and only an LCD saves power.
 *   Dimmer dimmer = Dimmer.builder(activity, dataSources).lcd(true).build();
 *   ExoPlayer player = new ExoPlayer.Builder(activity, dimmer.mediaSourceFactory()).build();
 *   player.setVideoTextureView(view);
 *   dimmer.attach(player, view);
 *   player.setMediaItem(MediaItem.fromUri(film));
 *   player.prepare();
 *   player.play();
 *   return dimmer;
 * }
 * }</pre>
 *
 * <h2>When it does not dim</h2>
 *
 * <p>The screen is dimmed only on battery, and while the activity has the built-in screen to
 * itself. HDR and protected video are never dimmed. The dimmer always gives its reason:
 *
 * <pre>{@code
 * void showReason(Dimmer dimmer, TextView label) {
 *   dimmer.addReasonListener(reason -> label.setText(reason.map(Reason::description).orElse("")));
 * }
 * }</pre>
 *
 * <h2>Other kinds of app</h2>
 *
 * <p>A player that outlives its activity keeps its dimmer, and each new activity gets a {@link
 * org.greenmetadata.media3.DimmedWindow} from it. An app that draws the frames with its own shader
 * applies the gain in a {@link org.greenmetadata.media3.PixelSink}.
 */
@NullMarked
package org.greenmetadata.media3;

import org.jspecify.annotations.NullMarked;
