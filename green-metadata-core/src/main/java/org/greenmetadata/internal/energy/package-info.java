/** The energy of playback, for the selector and the simulations. Not API. */
@NullMarked
package org.greenmetadata.internal.energy;

import org.jspecify.annotations.NullMarked;
