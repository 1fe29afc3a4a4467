/** Glue between decoders and the generator. Not API: it changes without notice. */
@NullMarked
package org.greenmetadata.internal.analysis;

import org.jspecify.annotations.NullMarked;
