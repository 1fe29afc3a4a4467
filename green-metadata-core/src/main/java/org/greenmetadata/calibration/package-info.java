/**
 * Measures a real panel without instruments. {@link
 * org.greenmetadata.calibration.BrightnessMatching} finds its light by the user's eye, and {@link
 * org.greenmetadata.calibration.PowerFit} finds its power from a battery's gauge. Both only
 * calculate; the caller sets the screen and reads the gauge.
 */
@NullMarked
package org.greenmetadata.calibration;

import org.jspecify.annotations.NullMarked;
