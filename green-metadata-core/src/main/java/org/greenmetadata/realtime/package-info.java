/** Dimming without look-ahead, for video calls and games. */
@NullMarked
package org.greenmetadata.realtime;

import org.jspecify.annotations.NullMarked;
