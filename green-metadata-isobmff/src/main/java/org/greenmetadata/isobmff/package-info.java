/** Green Metadata as a timed-metadata track in MP4, QuickTime and 3GP files. */
@NullMarked
package org.greenmetadata.isobmff;

import org.jspecify.annotations.NullMarked;
