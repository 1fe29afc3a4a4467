/** Plays videos through models of displays and batteries. Not API. */
@NullMarked
package org.greenmetadata.toolkit.internal.simulation;

import org.jspecify.annotations.NullMarked;
