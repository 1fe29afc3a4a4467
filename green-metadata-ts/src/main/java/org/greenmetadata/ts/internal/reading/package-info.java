/** Finds the programs, the pictures and the Green Metadata in transport packets. Not API. */
@NullMarked
package org.greenmetadata.ts.internal.reading;

import org.jspecify.annotations.NullMarked;
