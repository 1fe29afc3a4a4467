/** Benchmarks. Each prints ratios of things measured in turn, in one run. */
@NullMarked
package org.greenmetadata.benchmarks;

import org.jspecify.annotations.NullMarked;
