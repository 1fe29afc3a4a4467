/**
 * Dimming for video calls and games, whose future frames are unknown. It needs no Green Metadata.
 *
 * <p>In a call, the {@link org.greenmetadata.realtime.CallController} lets the backlight follow the
 * brightest participant. With {@link org.greenmetadata.realtime.PeakLumaTag} the sender paints each
 * picture's peak luma into its corners, so that receivers need not scan it.
 *
 * <p>In a game, the {@link org.greenmetadata.realtime.GameController} reads the scene's brightness
 * four times a second, and gives a gamma curve and the backlight that goes with it.
 *
 * <pre>{@code
 * Adjustment nextFrameOfCall(CallController controller, List<Picture> participants) {
 *   return controller.next(participants.stream().mapToInt(PeakLumaTag::read).toArray());
 * }
 *
 * double gameBacklight(GameController controller, long nowMicros, Picture frame, byte[] curve) {
 *   controller.update(nowMicros, frame);
 *   controller.fillLookupTable(curve);
 *   return controller.backlight();
 * }
 * }</pre>
 */
@NullMarked
package org.greenmetadata.realtime;

import org.jspecify.annotations.NullMarked;
