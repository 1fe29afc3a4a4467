/** Power metadata for static DASH presentations: adding it, and reading it in a player. */
@NullMarked
package org.greenmetadata.isobmff.dash;

import org.jspecify.annotations.NullMarked;
