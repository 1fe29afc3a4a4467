/** What the toolkit's jobs return. Every saving is modelled, not measured. */
@NullMarked
package org.greenmetadata.toolkit.result;

import org.jspecify.annotations.NullMarked;
