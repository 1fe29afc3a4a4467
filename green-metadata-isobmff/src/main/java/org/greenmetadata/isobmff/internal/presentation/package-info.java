/**
 * One model of a streaming presentation, which HLS and DASH are both read into, and its analysis.
 *
 * <p>A {@code MediaPresentation} is a row of stretches: the periods of DASH, or the parts between
 * the discontinuities of HLS. In each stretch, a rendition has runs of segments that decode as one
 * file. A run maps a picture's own timestamp, its <em>media time</em>, to <em>presentation
 * time</em>, in which pictures that are shown together have the same time in all renditions. All
 * times here are in nanoseconds.
 */
@NullMarked
package org.greenmetadata.isobmff.internal.presentation;

import org.jspecify.annotations.NullMarked;
