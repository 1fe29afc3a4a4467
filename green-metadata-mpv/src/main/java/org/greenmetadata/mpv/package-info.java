/**
 * A Linux laptop's panel and battery, and mpv as its player. Start at {@link
 * org.greenmetadata.mpv.MpvDimmer}.
 */
@NullMarked
package org.greenmetadata.mpv;

import org.jspecify.annotations.NullMarked;
