package org.greenmetadata.cli;

import org.greenmetadata.ffmpeg.DecodeOptions;
import org.greenmetadata.ts.TsOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Which video of a file to use, and how many threads. */
final class VideoOptions {
  @Option(
      names = "--track",
      paramLabel = "ID",
      description = "The video's MP4 track ID; in WebM and others, its position from 1.")
  @Nullable Integer track;

  @Option(
      names = "--program",
      paramLabel = "N",
      description = "The program of a transport stream. Default: the first with pictures.")
  @Nullable Integer program;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Threads for decoding and counting. Default: all processors.")
  @Nullable Integer threads;

  TsOptions tsOptions(@Nullable Integer pid) {
    return BadUsage.checking(
        () -> {
          TsOptions options =
              program == null ? TsOptions.DEFAULT : TsOptions.DEFAULT.withProgram(program);
          return pid == null ? options : options.withPid(pid);
        });
  }

  DecodeOptions decodeOptions() {
    return decodeOptions(threads);
  }

  static DecodeOptions decodeOptions(@Nullable Integer threads) {
    return BadUsage.checking(
        () -> threads == null ? DecodeOptions.DEFAULT : DecodeOptions.DEFAULT.withThreads(threads));
  }
}
