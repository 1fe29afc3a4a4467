/**
 * Locates ISO BMFF boxes in a file, and reads their fields. Not API.
 *
 * <p>The isoparser library is not used for reading, because it allocates whatever count a box
 * claims, and asserts that reserved bits are zero.
 */
@NullMarked
package org.greenmetadata.isobmff.internal.boxes;

import org.jspecify.annotations.NullMarked;
