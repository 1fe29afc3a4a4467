/** Decoding and analysis of any video that FFmpeg reads. */
@NullMarked
package org.greenmetadata.ffmpeg;

import org.jspecify.annotations.NullMarked;
