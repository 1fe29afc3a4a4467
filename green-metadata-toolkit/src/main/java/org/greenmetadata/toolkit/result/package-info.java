/**
 * The results of the toolkit's jobs.
 *
 * <p>Metadata offers several quality <em>levels</em>. Level 0 dims only as far as no pixel clips,
 * and each further level accepts a lower PSNR to save more. It may hold these levels in several
 * <em>variants</em>, each for displays with other limits on how fast the backlight may change. A
 * {@link org.greenmetadata.toolkit.result.Summary} gives each level's quality and saving, and a
 * {@link org.greenmetadata.toolkit.result.Verification} lists the rules that metadata breaks.
 *
 * <p>Every saving is modelled from a display profile, not measured, and is a share from 0 to 1 of
 * the display's power. A PSNR is in dB, and is infinite where no pixel clips.
 *
 * <pre>{@code
 * void printLevels(GreenFile video) throws FileException {
 *   Summary summary = Summary.of(video.metadata());
 *   for (Summary.Level level : summary.levels(DisplayProfile.DEFAULT, 0)) {
 *     System.out.printf(
 *         "level %d: at worst %.1f dB, modelled saving %.0f %%%n",
 *         level.index(), level.worstPsnr(), 100 * level.saving());
 *   }
 * }
 * }</pre>
 */
@NullMarked
package org.greenmetadata.toolkit.result;

import org.jspecify.annotations.NullMarked;
