/** From packets to programs, pictures and metadata. Not API. */
@NullMarked
package org.greenmetadata.ts.internal.reading;

import org.jspecify.annotations.NullMarked;
