/** Shared by this project's modules. Not API: it changes without notice. */
@NullMarked
package org.greenmetadata.internal;

import org.jspecify.annotations.NullMarked;
