/** Views of decoded pictures, and their histograms. */
@NullMarked
package org.greenmetadata.picture;

import org.jspecify.annotations.NullMarked;
