package org.greenmetadata.cli;

import org.greenmetadata.toolkit.GreenMetadata;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that pick one video of a file, and the number of threads that decode it. */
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

  /** Returns the toolkit with these options. */
  GreenMetadata toolkit(Console console) {
    return BadUsage.checking(
        () -> {
          GreenMetadata toolkit = console.toolkit();
          toolkit = track == null ? toolkit : toolkit.withTrack(track);
          toolkit = program == null ? toolkit : toolkit.withProgram(program);
          return threads == null ? toolkit : toolkit.withThreads(threads);
        });
  }
}
