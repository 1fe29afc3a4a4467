/**
 * The model: immutable, thread-safe values that validate themselves. A value out of range is an
 * {@link java.lang.IllegalArgumentException}; bad data in a file or stream is a {@link
 * org.greenmetadata.GreenMetadataException}.
 *
 * <p>A <em>clip level</em> is an 8-bit value above which pixels clip once the backlight is dimmed.
 * <em>Level</em> 0 is lossless; levels 1 to N trade quality for lower clip levels.
 */
@NullMarked
package org.greenmetadata;

import org.jspecify.annotations.NullMarked;
