/** Reads HLS playlists into the presentation model, and writes copies with metadata. */
@NullMarked
package org.greenmetadata.toolkit.internal.hls;

import org.jspecify.annotations.NullMarked;
