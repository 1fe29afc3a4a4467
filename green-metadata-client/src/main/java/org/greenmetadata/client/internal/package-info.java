/** Addresses and downloads, which the toolkit shares with the client. Not API. */
@NullMarked
package org.greenmetadata.client.internal;

import org.jspecify.annotations.NullMarked;
