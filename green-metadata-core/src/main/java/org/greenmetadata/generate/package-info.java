/** The encoder side: frames in, samples out, and a check of the result. */
@NullMarked
package org.greenmetadata.generate;

import org.jspecify.annotations.NullMarked;
