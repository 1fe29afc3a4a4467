/** Runnable examples. Start one with {@code examples/run NAME}. */
@NullMarked
package org.greenmetadata.examples;

import org.jspecify.annotations.NullMarked;
