/** The bytes of Green Metadata, for people who have their own muxer or demuxer. */
@NullMarked
package org.greenmetadata.codec;

import org.jspecify.annotations.NullMarked;
