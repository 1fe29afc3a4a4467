/**
 * One analysis for all encodings of a presentation, which DASH and HLS share. Times are in
 * nanoseconds.
 */
@NullMarked
package org.greenmetadata.isobmff.internal.ladder;

import org.jspecify.annotations.NullMarked;
