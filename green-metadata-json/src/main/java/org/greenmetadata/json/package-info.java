/** Metadata, display profiles and policies as JSON files, which docs/formats.md describes. */
@NullMarked
package org.greenmetadata.json;

import org.jspecify.annotations.NullMarked;
