/**
 * Backlight schedules of least energy for one display, and the file that holds them.
 *
 * <p>Green Metadata serves any display and several qualities. If both are known in advance, the
 * best backlight for every frame can be computed exactly instead. The {@link
 * org.greenmetadata.schedule.Scheduler} takes the lowest backlight that each frame may have, and
 * finds the cheapest schedule above those that does not flicker. A {@link
 * org.greenmetadata.schedule.BacklightSchedule} stores the result as CSV, and plays it back.
 *
 * <pre>{@code
 * // Takes each frame's time, and its lowest clip level as a FloorMeasure finds it.
 * void writeSchedule(DisplayProfile display, long[] micros, int[] clipLevels, Writer out)
 *     throws IOException {
 *   double[] floors = Arrays.stream(clipLevels).mapToDouble(display::backlightFor).toArray();
 *   double[] backlights = Scheduler.forDisplay(display, micros).schedule(floors);
 *   BacklightSchedule.of(micros, backlights, true).write(out);
 * }
 * }</pre>
 */
@NullMarked
package org.greenmetadata.schedule;

import org.jspecify.annotations.NullMarked;
