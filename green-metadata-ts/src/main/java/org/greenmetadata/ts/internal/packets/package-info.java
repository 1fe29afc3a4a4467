/** Reads and writes the syntax of MPEG-2 transport packets, sections and tables. Not API. */
@NullMarked
package org.greenmetadata.ts.internal.packets;

import org.jspecify.annotations.NullMarked;
