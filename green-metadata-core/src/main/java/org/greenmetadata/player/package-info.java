/** The player side: metadata, a display, a policy and the battery in; backlight and gain out. */
@NullMarked
package org.greenmetadata.player;

import org.jspecify.annotations.NullMarked;
