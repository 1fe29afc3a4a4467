/**
 * Green Metadata in MPEG-2 transport streams of 188, 192 or 204-byte packets.
 *
 * <p>Times are in 90 kHz ticks on a <em>continuous clock</em>: it starts at the first picture's PTS
 * and runs on where the PTS wraps or restarts. Forward gaps are kept.
 */
@NullMarked
package org.greenmetadata.ts;

import org.jspecify.annotations.NullMarked;
