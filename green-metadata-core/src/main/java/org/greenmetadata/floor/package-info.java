/** Quality measures: how far one frame can be dimmed. */
@NullMarked
package org.greenmetadata.floor;

import org.jspecify.annotations.NullMarked;
