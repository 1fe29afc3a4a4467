/**
 * Quality measures, which say how far one frame can be dimmed.
 *
 * <p>Dimming the backlight clips all pixel values above a <em>clip level</em>. A frame's
 * <em>floor</em> is the lowest clip level at which the frame is still good enough. A {@link
 * org.greenmetadata.floor.FloorMeasure} defines "good enough": by PSNR, by the share of pixels that
 * clip, by that share in each block of a grid, or by SSIM.
 *
 * <p>Floors jump from frame to frame, so following them directly would flicker. Give the measure to
 * the metadata generator, or the floors to the scheduler, to get a smooth curve above them.
 *
 * <pre>{@code
 * // The lowest clip levels at which 1 % and 5 % of the pixels clip.
 * int[] floors(Picture frame) {
 *   return FloorMeasure.percentile(1, 5).floors(frame);
 * }
 *
 * GeneratorSettings levelsByGrid() {
 *   return GeneratorSettings.DEFAULT.withMeasure(GridMeasure.of(2, 5, 10).withBlocks(8, 8));
 * }
 * }</pre>
 */
@NullMarked
package org.greenmetadata.floor;

import org.jspecify.annotations.NullMarked;
