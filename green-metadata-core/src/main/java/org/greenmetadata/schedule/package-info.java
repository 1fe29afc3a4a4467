/** Backlight schedules of least energy for one display, and the file that holds them. */
@NullMarked
package org.greenmetadata.schedule;

import org.jspecify.annotations.NullMarked;
