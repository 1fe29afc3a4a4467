/** Dims the screen while Media3 plays. Start at {@link org.greenmetadata.media3.Dimmer}. */
@NullMarked
package org.greenmetadata.media3;

import org.jspecify.annotations.NullMarked;
