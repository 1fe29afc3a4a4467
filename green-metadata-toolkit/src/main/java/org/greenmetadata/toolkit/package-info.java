/** The front door. Start at {@link org.greenmetadata.toolkit.GreenMetadata}. */
@NullMarked
package org.greenmetadata.toolkit;

import org.jspecify.annotations.NullMarked;
