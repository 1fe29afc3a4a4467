/** Reads an MP4 file's tracks, fragments, samples and times from its boxes. Not API. */
@NullMarked
package org.greenmetadata.isobmff.internal.reading;

import org.jspecify.annotations.NullMarked;
