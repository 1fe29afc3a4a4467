/** Parses HLS playlists, and finds the metadata track that a master playlist names. */
@NullMarked
package org.greenmetadata.client.internal.hls;

import org.jspecify.annotations.NullMarked;
