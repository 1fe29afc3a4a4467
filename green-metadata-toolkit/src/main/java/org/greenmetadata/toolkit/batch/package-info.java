/**
 * Muxes or analyses whole folders, so that a second run does only what is missing.
 *
 * <p>A {@link org.greenmetadata.toolkit.batch.Batch} finds the videos in its input folders and
 * repeats their layout in an output folder. There it keeps a log, {@code .greenmeta-batch}, of the
 * input and the options that each output was made from. A later run skips an output that is up to
 * date, replaces a stale output of its own, and refuses to replace any other file.
 *
 * <pre>{@code
 * void prepareFolder(Path films, Path prepared) throws FileException {
 *   Batch.muxing(GreenMetadata.DEFAULT, "").run(List.of(films), prepared, outcome -> {
 *     FileException error = outcome.error();
 *     System.out.println(error == null ? outcome.status() + " " + outcome.output() : error.getMessage());
 *   });
 * }
 * }</pre>
 *
 * <p>A program that schedules the work itself and keeps its own records, as the Spark job does,
 * applies the same rule with {@link org.greenmetadata.toolkit.batch.JobIdentity} and {@link
 * org.greenmetadata.toolkit.batch.Resume}.
 */
@NullMarked
package org.greenmetadata.toolkit.batch;

import org.jspecify.annotations.NullMarked;
