/** A transport stream that is analysed and muxed while it passes. */
@NullMarked
package org.greenmetadata.toolkit.internal.pipe;

import org.jspecify.annotations.NullMarked;
