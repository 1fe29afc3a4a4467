package org.greenmetadata.spark;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.Serializable;
import java.nio.channels.WritableByteChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.greenmetadata.Variants;
import org.greenmetadata.ffmpeg.Analysis;
import org.greenmetadata.generate.GeneratorSettings;
import org.greenmetadata.isobmff.Mp4File;
import org.greenmetadata.toolkit.FileException;
import org.greenmetadata.toolkit.GreenFile;
import org.greenmetadata.toolkit.GreenMetadata;
import org.greenmetadata.toolkit.batch.Resume;
import org.greenmetadata.toolkit.result.Summary;

/** What an executor does with one file. A bad file is a row of the table, not a failed task. */
record FileTask(
    boolean mux,
    List<Integer> levels,
    List<Integer> intervals,
    List<Integer> variations,
    boolean force,
    int threads)
    implements Serializable {

  GeneratorSettings settings() {
    return GeneratorSettings.DEFAULT
        .withTargets(levels)
        .withVariants(new Variants(intervals, variations));
  }

  Row run(Catalogue.Item item, Configuration hadoop) {
    // JavaCPP would otherwise hold the executor's whole memory against FFmpeg.
    System.getProperties().putIfAbsent("org.bytedeco.javacpp.maxPhysicalBytes", "0");
    try {
      return process(item, hadoop);
    } catch (FileException e) {
      return Row.failed(
          item.input(),
          e.reason() + (e.problem() == FileException.Problem.NO_CARRIAGE ? "; use analyze" : ""));
    } catch (FileNotFoundException e) {
      return Row.failed(item.input(), "no such file, or no permission: " + e.getMessage());
    } catch (IOException | RuntimeException e) {
      return Row.failed(
          item.input(), e instanceof IOException ? String.valueOf(e.getMessage()) : e.toString());
    }
  }

  private Row process(Catalogue.Item item, Configuration hadoop) throws IOException {
    Path input = new Path(item.input());
    Path output = new Path(item.output());
    Path record = new Path(item.record());
    FileSystem outputs = HadoopFiles.systemOf(output, hadoop);
    FileStatus status = HadoopFiles.systemOf(input, hadoop).getFileStatus(input);
    String job =
        Resume.digest(
            item.input(), TaskRecord.stampOf(status), mux + " " + levels + intervals + variations);
    String present =
        outputs.exists(output) ? TaskRecord.stampOf(outputs.getFileStatus(output)) : null;
    Optional<TaskRecord> earlier =
        TaskRecord.read(record, hadoop).filter(found -> found.stamp().equals(present));
    Resume resume = Resume.decide(force, present != null, earlier.map(TaskRecord::job), job);
    if (resume == Resume.REFUSE) {
      throw new IOException(output + " exists; add --force to replace it");
    }
    if (resume == Resume.SKIP) {
      return new Row(item.input(), item.output(), Row.SKIPPED, "", earlier.orElseThrow().figures());
    }
    List<String> figures = new ArrayList<>();
    try (FSDataInputStream in = HadoopFiles.systemOf(input, hadoop).open(input);
        GreenFile video =
            GreenMetadata.DEFAULT
                .withSettings(settings())
                .withThreads(threads)
                .open(item.input(), status.getLen(), HadoopFiles.bytesOf(in))) {
      // The record comes first, so that a run that is killed just after the rename can be resumed.
      HadoopFiles.commit(
          output,
          hadoop,
          out -> figures.addAll(Row.figures(produce(video, out))),
          written ->
              new TaskRecord(job, TaskRecord.stampOf(written), figures).write(record, hadoop));
    }
    // Where a rename is a copy, it has changed the file's time.
    TaskRecord done =
        new TaskRecord(job, TaskRecord.stampOf(outputs.getFileStatus(output)), figures);
    if (!TaskRecord.read(record, hadoop).equals(Optional.of(done))) {
      done.write(record, hadoop);
    }
    return new Row(item.input(), item.output(), Row.DONE, "", figures);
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
