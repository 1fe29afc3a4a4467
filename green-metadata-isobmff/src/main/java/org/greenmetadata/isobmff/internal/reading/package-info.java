/** From boxes to tracks, fragments, samples and times. Not API. */
@NullMarked
package org.greenmetadata.isobmff.internal.reading;

import org.jspecify.annotations.NullMarked;
