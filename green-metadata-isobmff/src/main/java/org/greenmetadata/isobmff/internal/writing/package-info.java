/** New boxes, built with isoparser, and the splices that put them into a copy. Not API. */
@NullMarked
package org.greenmetadata.isobmff.internal.writing;

import org.jspecify.annotations.NullMarked;
