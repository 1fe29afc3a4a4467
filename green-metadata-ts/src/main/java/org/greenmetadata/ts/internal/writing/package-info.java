/**
 * Adds Green Metadata sections to a transport stream in one pass, and takes old ones out.
 * docs/architecture.md draws the flow. Not API.
 */
@NullMarked
package org.greenmetadata.ts.internal.writing;

import org.jspecify.annotations.NullMarked;
