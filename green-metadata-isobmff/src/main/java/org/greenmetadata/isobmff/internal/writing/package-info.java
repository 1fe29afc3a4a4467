/**
 * Builds new MP4 boxes with the isoparser library, and splices them into a copy of a file. Not API.
 */
@NullMarked
package org.greenmetadata.isobmff.internal.writing;

import org.jspecify.annotations.NullMarked;
