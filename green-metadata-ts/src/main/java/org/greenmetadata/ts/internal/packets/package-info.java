/** The syntax of packets, sections and tables, both ways. Not API. */
@NullMarked
package org.greenmetadata.ts.internal.packets;

import org.jspecify.annotations.NullMarked;
