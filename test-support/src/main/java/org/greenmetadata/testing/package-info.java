/** Helpers for tests: media, outside programs and a browser. */
@NullMarked
package org.greenmetadata.testing;

import org.jspecify.annotations.NullMarked;
