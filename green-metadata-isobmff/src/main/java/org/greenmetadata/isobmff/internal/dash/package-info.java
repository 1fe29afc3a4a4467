/** Reads and edits a DASH manifest, and cuts the metadata tracks to its segments. Not API. */
@NullMarked
package org.greenmetadata.isobmff.internal.dash;

import org.jspecify.annotations.NullMarked;
