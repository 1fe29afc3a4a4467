/** The D-Bus interface of logind, which must be public for dbus-java to call it. Not API. */
@NullMarked
package org.greenmetadata.mpv.internal;

import org.jspecify.annotations.NullMarked;
