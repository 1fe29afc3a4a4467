/** The display track's layout, on top of reading and writing. Not API. */
@NullMarked
package org.greenmetadata.isobmff.internal;

import org.jspecify.annotations.NullMarked;
