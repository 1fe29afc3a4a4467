/**
 * The player's side: turns Green Metadata and the battery's charge into a backlight and a pixel
 * gain.
 *
 * <p>A {@link org.greenmetadata.player.Policy} says which PSNR the user wants at each charge. The
 * {@link org.greenmetadata.player.PowerOptimizer} picks the metadata's quality level for that PSNR,
 * and gives an {@link org.greenmetadata.player.Adjustment} for each frame. Its output never
 * flickers, whatever the metadata and the battery do. Use it alone for a simulation, or for a
 * display that follows exactly and at once.
 *
 * <p>A real screen has whole brightness settings, delays, and a user and a desktop that change the
 * brightness too. Describe it as a {@link org.greenmetadata.player.Screen} and use a {@link
 * org.greenmetadata.player.DimmingController}, which keeps the picture's luminance steady and gives
 * a {@link org.greenmetadata.player.Reason} whenever it does not dim.
 *
 * <pre>{@code
 * DimmingController start(Timeline timeline, int userSetting, double batteryPercent) {
 *   DimmingController controller =
 *       new DimmingController(Screen.builder(255).build(), Policy.DEFAULT);
 *   controller.setUserSetting(userSetting);
 *   controller.setBattery(batteryPercent, true);
 *   controller.setTimeline(timeline);
 *   return controller;
 * }
 *
 * // Call this before each frame is drawn, and draw the frame with the result.
 * Adjustment onFrame(DimmingController controller, long presentationMicros, IntConsumer backlight) {
 *   long nowMicros = System.nanoTime() / 1000;
 *   controller.frame(presentationMicros, nowMicros);
 *   Decision decision = controller.decide(nowMicros);
 *   decision.newSetting().ifPresent(backlight);
 *   return decision.adjustment();
 * }
 * }</pre>
 */
@NullMarked
package org.greenmetadata.player;

import org.jspecify.annotations.NullMarked;
