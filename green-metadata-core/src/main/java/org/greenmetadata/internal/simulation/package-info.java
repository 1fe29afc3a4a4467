/** The models behind {@code simulate} and {@code compare}. Not API: it changes without notice. */
@NullMarked
package org.greenmetadata.internal.simulation;

import org.jspecify.annotations.NullMarked;
