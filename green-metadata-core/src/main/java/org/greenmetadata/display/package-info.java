/**
 * Models of an LCD's light and power.
 *
 * <p><em>Backlight</em> is the value given to the hardware, 0 to 1, relative to the user's own
 * brightness. <em>Light</em> is the share of the full luminance that this backlight gives. The two
 * are equal only on a linear panel; a {@link org.greenmetadata.display.BrightnessResponse}
 * describes any other. Pixels can make up for less light only up to the <em>clip level</em>, which
 * is {@code 255 * light^(1 / gamma)}.
 *
 * <p>A {@link org.greenmetadata.display.DisplayProfile} converts between clip level and backlight,
 * and has a {@link org.greenmetadata.display.PowerModel}. Every saving that this library reports
 * comes from such a model, not from a measurement.
 *
 * <pre>{@code
 * // The modelled share of a laptop panel's power that quality level 1 saves.
 * double saving(Timeline timeline) {
 *   DisplayProfile laptop =
 *       DisplayProfile.DEFAULT.toBuilder()
 *           .name("laptop")
 *           .steps(100)
 *           .power(PowerModel.linear(3000, 800))
 *           .build();
 *   return laptop.saving(laptop.meanMilliwatts(timeline, 0, 1));
 * }
 * }</pre>
 */
@NullMarked
package org.greenmetadata.display;

import org.jspecify.annotations.NullMarked;
