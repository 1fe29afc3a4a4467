/**
 * Benchmarks of speed and memory, started with {@code benchmarks/run}. Where they can, they measure
 * a baseline in the same run and print the ratio, which depends less on the machine than a time
 * does.
 */
@NullMarked
package org.greenmetadata.benchmarks;

import org.jspecify.annotations.NullMarked;
