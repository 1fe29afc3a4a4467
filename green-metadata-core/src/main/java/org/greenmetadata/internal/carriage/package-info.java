/**
 * The handling of time and tracks that MP4, MPEG-2 TS and the decoder must share, so that they
 * agree on which picture a sample belongs to. Not API: it changes without notice.
 */
@NullMarked
package org.greenmetadata.internal.carriage;

import org.jspecify.annotations.NullMarked;
