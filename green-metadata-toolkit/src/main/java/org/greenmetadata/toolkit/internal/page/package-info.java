/** Writes the HTML pages of the report and of the comparison of methods. Not API. */
@NullMarked
package org.greenmetadata.toolkit.internal.page;

import org.jspecify.annotations.NullMarked;
