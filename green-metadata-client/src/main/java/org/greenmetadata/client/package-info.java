/**
 * Answers a player's first question: where is this video's Green Metadata?
 *
 * <p>Metadata travels in a track of an MP4 file, in the sections of a transport stream, in a track
 * that an HLS master playlist names, in the tracks of a DASH manifest, in a side file, or comes
 * from the backlight service. {@link org.greenmetadata.client.MetadataClient} tells these apart by
 * their content, on disk or over HTTP. From a server it fetches headers and metadata by byte
 * ranges, and leaves the media to the player.
 *
 * <p>The result is a {@link org.greenmetadata.client.Lookup}. It has either a timeline on the
 * {@link org.greenmetadata.client.PlayerClock player's clock}, or the reason why there is none.
 * Look it up while the film starts, and hand the timeline to the controller on the controller's
 * thread:
 *
 * <pre>{@code
 * void lookUp(String video, DimmingController controller, Executor playerThread) {
 *   MetadataClient client = MetadataClient.builder().header("Authorization", "Bearer 123").build();
 *   new Thread(() -> {
 *     Lookup lookup = client.find(video);
 *     if (lookup.timeline().isEmpty()) {
 *       System.err.println("not dimming: " + lookup.reason());
 *     }
 *     playerThread.execute(() -> controller.setTimeline(lookup.timeline().orElse(null)));
 *   }).start();
 * }
 * }</pre>
 *
 * <p>A player with its own network stack implements {@link org.greenmetadata.client.Fetcher}. The
 * package has no native code, and runs on Android 8 and later.
 */
@NullMarked
package org.greenmetadata.client;

import org.jspecify.annotations.NullMarked;
