/** The backlight service of Lin et al.: analysis on demand, over HTTP. */
@NullMarked
package org.greenmetadata.service;

import org.jspecify.annotations.NullMarked;
