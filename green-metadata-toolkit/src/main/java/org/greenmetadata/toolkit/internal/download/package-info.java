/** Keeps what a job downloads from an address, so that no byte of media is fetched twice. */
@NullMarked
package org.greenmetadata.toolkit.internal.download;

import org.jspecify.annotations.NullMarked;
