/** The layout of the Green Metadata track in an MP4 file. Not API. */
@NullMarked
package org.greenmetadata.isobmff.internal;

import org.jspecify.annotations.NullMarked;
