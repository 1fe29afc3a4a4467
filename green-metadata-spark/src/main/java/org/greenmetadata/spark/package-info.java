/** A job for {@code spark-submit}. Its flags and its table are API; these classes are not. */
@NullMarked
package org.greenmetadata.spark;

import org.jspecify.annotations.NullMarked;
