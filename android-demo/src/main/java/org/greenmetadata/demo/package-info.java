/**
 * An Android app that plays video with a dimmed backlight, measures what that saves, and finds the
 * panel's response by eye. {@link org.greenmetadata.demo.Playback} is the part that other apps
 * copy.
 */
@NullMarked
package org.greenmetadata.demo;

import org.jspecify.annotations.NullMarked;
