/**
 * Models of displays. <em>Backlight</em> is the value given to the hardware, 0 to 1, relative to
 * the user's own brightness; <em>light</em> is the share of the full luminance that it gives.
 */
@NullMarked
package org.greenmetadata.display;

import org.jspecify.annotations.NullMarked;
