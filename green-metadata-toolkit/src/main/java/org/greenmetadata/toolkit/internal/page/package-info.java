/** The HTML pages. Not API. */
@NullMarked
package org.greenmetadata.toolkit.internal.page;

import org.jspecify.annotations.NullMarked;
