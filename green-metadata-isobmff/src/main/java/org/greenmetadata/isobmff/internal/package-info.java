/**
 * Boxes, tracks and fragments. Not API: it changes without notice.
 *
 * <p>New boxes are built with isoparser. Existing ones are read here instead, because isoparser
 * allocates whatever count a box claims and asserts that reserved bits are zero.
 */
@NullMarked
package org.greenmetadata.isobmff.internal;

import org.jspecify.annotations.NullMarked;
