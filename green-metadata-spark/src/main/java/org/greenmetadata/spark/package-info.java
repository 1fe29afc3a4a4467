/**
 * A Spark job that prepares Green Metadata for a whole catalogue of videos, on any Hadoop file
 * system such as HDFS or S3.
 *
 * <p>Each video is one task. {@code analyze} writes an MP4 with only the metadata track, and {@code
 * mux} a copy of the video with the metadata in it. A video that fails does not stop the others:
 * {@code results.csv} in the output folder has a row for each, with its error or its modelled
 * savings. A second run does only what is missing or has changed.
 *
 * <p>The job's arguments, exit codes and table are its API; its classes are not. Start it with
 * {@code spark-submit}, or from Java with Spark's launcher:
 *
 * <pre>{@code
 * boolean muxCatalogue(Path jobJar) throws IOException, InterruptedException {
 *   Process job =
 *       new SparkLauncher()
 *           .setAppResource(jobJar.toString())
 *           .setMainClass("org.greenmetadata.spark.CatalogueJob")
 *           .addAppArgs("mux", "hdfs:///films", "--out-dir", "hdfs:///green")
 *           .redirectOutput(ProcessBuilder.Redirect.INHERIT)
 *           .redirectError(ProcessBuilder.Redirect.INHERIT)
 *           .launch();
 *   return job.waitFor() == 0;
 * }
 * }</pre>
 */
@NullMarked
package org.greenmetadata.spark;

import org.jspecify.annotations.NullMarked;
