package org.greenmetadata.spark;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.util.List;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.MediaFile;
import org.greenmetadata.Timeline;
import org.greenmetadata.Variants;
import org.greenmetadata.ffmpeg.Analysis;
import org.greenmetadata.ffmpeg.DecodeOptions;
import org.greenmetadata.ffmpeg.VideoReader;
import org.greenmetadata.generate.GeneratorSettings;
import org.greenmetadata.internal.Digests;
import org.greenmetadata.internal.Limits;
import org.greenmetadata.internal.Text;
import org.greenmetadata.isobmff.Mp4File;
import org.greenmetadata.ts.TsFile;
import org.greenmetadata.ts.TsOptions;
import org.jspecify.annotations.Nullable;

/** What an executor does with one file. A bad file is a row of the table, not a failed task. */
record FileTask(
    boolean mux,
    List<Integer> levels,
    List<Integer> intervals,
    List<Integer> variations,
    boolean force,
    int threads)
    implements Serializable {
  private static final String RECORD_VERSION = "green-metadata-spark 1";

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
        Digests.of(item.input(), stamp(status), mux + " " + levels + intervals + variations);
    if (!force && outputs.exists(output)) {
      if (!outputs.exists(record)) {
        throw new IOException(output + " exists; add --force to replace it");
      }
      try (InputStream in = outputs.open(record)) {
        List<String> lines = Text.decode(Text.readBytes(in)).lines().toList();
        if (lines.size() > 3
            && lines
                .subList(0, 3)
                .equals(List.of(RECORD_VERSION, job, stamp(outputs.getFileStatus(output))))) {
          return new Row(
              item.input(),
              item.output(),
              Row.SKIPPED,
              "",
              List.copyOf(lines.subList(3, lines.size())));
        }
      }
    }
    // Claims the output first, so that a run that is killed just after the rename can be resumed.
    HadoopFiles.commit(record, hadoop, RECORD_VERSION + "\n");
    List<String> figures;
    try (FSDataInputStream in = HadoopFiles.systemOf(input, hadoop).open(input)) {
      figures = produce(() -> HadoopFiles.channel(in, status.getLen()), output, hadoop);
    }
    HadoopFiles.commit(
        record,
        hadoop,
        String.join(
                "\n",
                RECORD_VERSION,
                job,
                stamp(outputs.getFileStatus(output)),
                String.join("\n", figures))
            + "\n");
    return new Row(item.input(), item.output(), Row.DONE, "", figures);
  }

  private List<String> produce(
      Supplier<SeekableByteChannel> input, Path output, Configuration hadoop) throws IOException {
    try (MediaFile container = containerOf(input)) {
      if (mux && container != null) {
        container.checkWritable();
      }
      DecodeOptions options = DecodeOptions.DEFAULT.withThreads(threads);
      Analysis analysis;
      try (VideoReader reader =
          VideoReader.open(
              input.get(),
              container == null ? options : options.withVideoId(container.videoId()))) {
        if (mux && container == null) {
          throw new GreenMetadataException(
              "only MP4 and MPEG-2 TS can carry Green Metadata; use analyze");
        }
        analysis = Analysis.of(reader, settings());
      }
      Timeline timeline = analysis.timeline();
      HadoopFiles.commit(
          output,
          hadoop,
          out -> {
            if (mux && container != null) {
              container.write(timeline, out);
            } else {
              Mp4File.writeMetadataOnly(timeline, out);
            }
          });
      return Row.figures(analysis);
    }
  }

  private static @Nullable MediaFile containerOf(Supplier<SeekableByteChannel> input)
      throws IOException {
    byte[] head = Channels.newInputStream(input.get()).readNBytes(Limits.HEAD_BYTES);
    if (Mp4File.recognizes(head)) {
      Mp4File mp4 = Mp4File.open(input.get());
      mp4.checkComplete();
      return mp4;
    }
    return TsFile.recognizes(head) ? TsFile.open(input.get(), TsOptions.DEFAULT) : null;
  }

  private static String stamp(FileStatus status) {
    return status.getLen() + " " + status.getModificationTime();
  }
}
