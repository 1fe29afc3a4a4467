/** What the containers and the decoder must agree on. Not API: it changes without notice. */
@NullMarked
package org.greenmetadata.internal.carriage;

import org.jspecify.annotations.NullMarked;
