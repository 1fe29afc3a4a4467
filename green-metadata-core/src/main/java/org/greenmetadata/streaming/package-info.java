/** Power-adaptive streaming: which representation and display level the battery can afford. */
@NullMarked
package org.greenmetadata.streaming;

import org.jspecify.annotations.NullMarked;
