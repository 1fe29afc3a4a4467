/**
 * Measures a real panel without instruments.
 *
 * <p>To make up for a dimmed backlight, a player must know how much light each brightness setting
 * gives, and few panels are linear. {@link org.greenmetadata.calibration.BrightnessMatching} finds
 * that curve by the user's eye. To report a saving in watts, a player must know the backlight's
 * power, which {@link org.greenmetadata.calibration.PowerFit} finds from a battery's gauge. Both
 * classes only calculate; the caller sets the screen and reads the gauge.
 *
 * <pre>{@code
 * // "ask" flashes the pair and calls turn() until the user sees no change.
 * DisplayProfile byEye(int maximumSetting, Consumer<BrightnessMatching> ask) {
 *   BrightnessMatching matching = new BrightnessMatching(maximumSetting, 1, 2.2);
 *   while (!matching.isDone()) {
 *     ask.accept(matching);
 *     matching.accept();
 *   }
 *   return DisplayProfile.DEFAULT.toBuilder().response(matching.response()).build();
 * }
 *
 * // The gauge updates every two seconds.
 * double backlightWatts(List<PowerFit.Point> backlights, List<PowerFit.Point> readings) {
 *   return PowerFit.of(backlights, readings, 2).slope();
 * }
 * }</pre>
 */
@NullMarked
package org.greenmetadata.calibration;

import org.jspecify.annotations.NullMarked;
