/** The {@code greenmeta} command. Its flags, JSON and exit codes are API; these classes are not. */
@NullMarked
package org.greenmetadata.cli;

import org.jspecify.annotations.NullMarked;
