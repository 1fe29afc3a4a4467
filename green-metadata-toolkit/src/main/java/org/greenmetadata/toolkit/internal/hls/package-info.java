/** HLS presentations on disk. A presentation's times are in nanoseconds from its first picture. */
@NullMarked
package org.greenmetadata.toolkit.internal.hls;

import org.jspecify.annotations.NullMarked;
