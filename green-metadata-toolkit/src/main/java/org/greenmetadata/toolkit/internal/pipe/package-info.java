/** Analyses and muxes a transport stream in one pass, as a pipe or a live feed needs. Not API. */
@NullMarked
package org.greenmetadata.toolkit.internal.pipe;

import org.jspecify.annotations.NullMarked;
