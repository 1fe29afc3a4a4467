/**
 * Where boxes lie, and their fields. Not API.
 *
 * <p>isoparser is not used for this: it allocates whatever count a box claims, and asserts that
 * reserved bits are zero.
 */
@NullMarked
package org.greenmetadata.isobmff.internal.boxes;

import org.jspecify.annotations.NullMarked;
