package org.greenmetadata.spark;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.Serializable;
import java.nio.channels.WritableByteChannel;
import java.nio.file.AccessDeniedException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.security.AccessControlException;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.Variants;
import org.greenmetadata.ffmpeg.Analysis;
import org.greenmetadata.generate.GeneratorSettings;
import org.greenmetadata.isobmff.Mp4File;
import org.greenmetadata.toolkit.FileException;
import org.greenmetadata.toolkit.GreenFile;
import org.greenmetadata.toolkit.GreenMetadata;
import org.greenmetadata.toolkit.batch.JobIdentity;
import org.greenmetadata.toolkit.batch.Resume;
import org.greenmetadata.toolkit.result.Summary;

/**
 * The work of one Spark task: analysing one video or adding metadata to it, unless an earlier run
 * has done so. A bad video gives a failed row in the table of results, and does not fail the task.
 *
 * @param mux whether to write a copy of the video with metadata, instead of the metadata alone
 * @param levels the PSNR targets in dB
 * @param intervals the least times between backlight changes, in milliseconds
 * @param variations the largest relative backlight changes, in 1/2048
 * @param keptHighlights the percentage of their light that highlights keep
 * @param force whether to redo finished videos, and replace files that the job did not write
 */
record FileTask(
    boolean mux,
    List<Integer> levels,
    List<Integer> intervals,
    List<Integer> variations,
    double keptHighlights,
    boolean force,
    int threads)
    implements Serializable {

  GeneratorSettings settings() {
    return GeneratorSettings.DEFAULT
        .withKeptHighlights(keptHighlights)
        .withTargets(levels)
        .withVariants(new Variants(intervals, variations));
  }

  /**
   * Processes one video and returns its row, also if it fails.
   *
   * @throws IOException if an error may be transient and this is not the last attempt, so that
   *     Spark tries the task again
   */
  ResultRow run(Catalogue.Item item, Configuration hadoop, boolean lastAttempt) throws IOException {
    // JavaCPP's limit counts the whole executor's memory, and would refuse FFmpeg's allocations.
    System.getProperties().putIfAbsent("org.bytedeco.javacpp.maxPhysicalBytes", "0");
    try {
      return process(item, hadoop);
    } catch (IOException e) {
      if (!lastAttempt && mayBeTransient(e)) {
        throw e;
      }
      return ResultRow.failed(item.input(), describe(e));
    } catch (OutOfMemoryError e) {
      return ResultRow.failed(
          item.input(), "out of memory (" + e.getMessage() + "); raise spark.executor.memory");
    } catch (RuntimeException | LinkageError e) {
      return ResultRow.failed(
          item.input(),
          e instanceof UnsatisfiedLinkError ? String.valueOf(e.getMessage()) : e.toString());
    }
  }

  private static boolean mayBeTransient(IOException e) {
    Throwable cause = e instanceof FileException && e.getCause() != null ? e.getCause() : e;
    return !(e instanceof FileException known && known.problem() != FileException.Problem.IO)
        && !(cause instanceof GreenMetadataException
            || cause instanceof FileNotFoundException
            || cause instanceof AccessDeniedException
            || cause instanceof AccessControlException);
  }

  private static String describe(IOException e) {
    if (e instanceof FileException known) {
      return known.reason()
          + (known.problem() == FileException.Problem.NO_CARRIAGE ? "; use analyze" : "");
    }
    return (e instanceof FileNotFoundException ? "no such file, or no permission: " : "")
        + e.getMessage();
  }

  private ResultRow process(Catalogue.Item item, Configuration hadoop) throws IOException {
    Path input = new Path(item.input());
    Path output = new Path(item.output());
    Path record = new Path(item.record());

    FileStatus status = HadoopFiles.fileSystemOf(input, hadoop).getFileStatus(input);
    GreenMetadata toolkit = GreenMetadata.DEFAULT.withSettings(settings()).withThreads(threads);
    JobIdentity identity =
        new JobIdentity(toolkit, item.input(), TaskRecord.stampOf(status), recordedLabel());
    String job = identity.digest();
    Optional<FileStatus> present = HadoopFiles.statusOf(output, hadoop);
    Optional<TaskRecord> earlier =
        TaskRecord.read(record, hadoop)
            .filter(found -> present.filter(found::describes).isPresent());
    Resume resume = identity.decide(force, present.isPresent(), earlier.map(TaskRecord::job));
    if (resume == Resume.REFUSE) {
      throw new FileException(
          output, FileException.Problem.EXISTS, output + " exists; add --force to replace it");
    }
    if (resume == Resume.SKIP) {
      return new ResultRow(
          item.input(), item.output(), ResultRow.SKIPPED, "", earlier.orElseThrow().figures());
    }
    List<String> figures = new ArrayList<>();
    try (FSDataInputStream in = HadoopFiles.fileSystemOf(input, hadoop).open(input);
        GreenFile video = toolkit.open(item.input(), status.getLen(), HadoopFiles.bytesOf(in))) {
      HadoopFiles.commit(
          output,
          hadoop,
          out -> figures.addAll(ResultRow.figures(produce(video, out))),
          written -> {
            // Write the record first, so that a run killed just after the rename can be resumed.
            new TaskRecord(job, TaskRecord.pendingStampOf(written), figures).write(record, hadoop);
            return !wasWrittenByAnotherAttempt(
                HadoopFiles.statusOf(output, hadoop), present, written);
          });
    }
    FileStatus result =
        HadoopFiles.statusOf(output, hadoop)
            .orElseThrow(() -> new IOException(output + " is being replaced by another attempt"));
    new TaskRecord(job, TaskRecord.stampOf(result), figures).write(record, hadoop);
    return new ResultRow(item.input(), item.output(), ResultRow.DONE, "", figures);
  }

  /**
   * Returns the options as the records of earlier releases spell them. This text must never change,
   * or finished videos would be redone. A new option belongs in {@link GreenMetadata#identity}.
   */
  private String recordedLabel() {
    return mux
        + " "
        + levels
        + intervals
        + variations
        + (keptHighlights == 0 ? "" : "keep" + keptHighlights);
  }

  /**
   * Returns whether another attempt at this task has written the output meanwhile. That output is
   * left alone, because Spark may have counted the other attempt as done.
   */
  private static boolean wasWrittenByAnotherAttempt(
      Optional<FileStatus> now, Optional<FileStatus> before, FileStatus own) {
    return now.isPresent()
        && now.get().getLen() == own.getLen()
        && !now.map(TaskRecord::stampOf).equals(before.map(TaskRecord::stampOf));
  }

  private Summary produce(GreenFile video, WritableByteChannel out) throws IOException {
    if (mux) {
      return video.mux(out);
    }
    Analysis analysis = video.analyze();
    Mp4File.writeMetadataOnly(analysis.timeline(), out);
    return Summary.of(analysis);
  }
}
