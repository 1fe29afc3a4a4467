/** What the D-Bus library must be able to see. Not API. */
@NullMarked
package org.greenmetadata.mpv.internal;

import org.jspecify.annotations.NullMarked;
