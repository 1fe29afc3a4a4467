/**
 * The data model of MPEG Green Metadata (ISO/IEC 23001-11) for display power saving.
 *
 * <p>An LCD spends most of its power on the backlight. If the backlight is dimmed and the pixels
 * are brightened to match, the picture looks the same, except for pixels that would have to be
 * brighter than white. The <em>clip level</em> is the 8-bit value above which pixels clip in this
 * way. A clip level x needs the share {@code (x / 255)^gamma} of the backlight, and a pixel gain of
 * {@code 255 / x}.
 *
 * <p>The metadata offers a player several <em>quality levels</em>. Level 0 is lossless; levels 1 to
 * N have lower clip levels and lower PSNRs. A {@link org.greenmetadata.MetadataSet} holds these
 * levels for one <em>variant</em>, that is for displays with certain {@link
 * org.greenmetadata.DisplayLimits} on how fast the backlight may change. A {@link
 * org.greenmetadata.Sample} holds one set for each variant from one frame on, and a {@link
 * org.greenmetadata.Timeline} holds all the samples of a video.
 *
 * <p>The values of this package are immutable and validate themselves. A value out of range is an
 * {@link java.lang.IllegalArgumentException}; bad data in a file or stream is a {@link
 * org.greenmetadata.GreenMetadataException}.
 *
 * <pre>{@code
 * // The share of the backlight that a quality level needs at one moment.
 * double backlight(Timeline timeline, long presentationMicros, int level) {
 *   int clipLevel =
 *       timeline
 *           .sampleAtMicros(presentationMicros)
 *           .map(sample -> sample.sets().get(0).clipLevel(level))
 *           .orElse(255);
 *   return Math.pow(clipLevel / 255.0, 2.2);
 * }
 * }</pre>
 */
@NullMarked
package org.greenmetadata;

import org.jspecify.annotations.NullMarked;
