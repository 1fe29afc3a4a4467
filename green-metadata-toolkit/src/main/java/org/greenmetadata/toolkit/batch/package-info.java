/** Many files at once, and the rule by which a second run does only what is missing. */
@NullMarked
package org.greenmetadata.toolkit.batch;

import org.jspecify.annotations.NullMarked;
