/**
 * Adds sections to a passing stream, and takes old ones out. docs/architecture.md draws the flow.
 * Not API.
 */
@NullMarked
package org.greenmetadata.ts.internal.writing;

import org.jspecify.annotations.NullMarked;
