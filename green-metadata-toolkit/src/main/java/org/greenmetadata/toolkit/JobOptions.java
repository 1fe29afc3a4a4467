package org.greenmetadata.toolkit;

import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.stream.Stream;
import org.greenmetadata.Timeline;
import org.greenmetadata.client.internal.RequestHeaders;
import org.greenmetadata.ffmpeg.DecodeOptions;
import org.greenmetadata.generate.GeneratorSettings;
import org.greenmetadata.generate.MetadataVerifier;
import org.greenmetadata.internal.InputFiles;
import org.greenmetadata.internal.OutputTransaction;
import org.greenmetadata.ts.TsOptions;
import org.jspecify.annotations.Nullable;

/**
 * The options of a {@link GreenMetadata}, in the form that is passed to every job. The {@code with}
 * methods of that class describe each option. Immutable.
 *
 * @param hasThreads whether the caller has set the number of threads
 */
record JobOptions(
    GeneratorSettings settings,
    DecodeOptions decoding,
    boolean hasThreads,
    OptionalInt track,
    OptionalInt program,
    OptionalInt pid,
    boolean overwrites,
    List<Path> protectedFiles,
    Map<URI, Path> folders,
    RequestHeaders headers,
    @Nullable Path clearSource,
    @Nullable Path presentationMetadata,
    DoubleConsumer progress,
    Consumer<Notice> notices) {

  /** The options while one is being changed. A new builder holds the defaults. */
  static final class Builder {
    GeneratorSettings settings = GeneratorSettings.DEFAULT;
    DecodeOptions decoding = DecodeOptions.DEFAULT;
    OptionalInt track = OptionalInt.empty();
    OptionalInt program = OptionalInt.empty();
    OptionalInt pid = OptionalInt.empty();
    boolean hasThreads;
    List<Path> protectedFiles = List.of();
    Map<URI, Path> folders = Map.of();
    RequestHeaders headers = RequestHeaders.NONE;
    @Nullable Path clearSource;
    @Nullable Path presentationMetadata;
    DoubleConsumer progress = share -> {};
    Consumer<Notice> notices = notice -> {};
    boolean overwrites;

    JobOptions build() {
      return new JobOptions(
          settings,
          decoding,
          hasThreads,
          track,
          program,
          pid,
          overwrites,
          protectedFiles,
          folders,
          headers,
          clearSource,
          presentationMetadata,
          progress,
          notices);
    }
  }

  /** Returns a copy with a change. */
  JobOptions changed(Consumer<Builder> change) {
    Builder copy = new Builder();
    copy.settings = settings;
    copy.decoding = decoding;
    copy.hasThreads = hasThreads;
    copy.track = track;
    copy.program = program;
    copy.pid = pid;
    copy.overwrites = overwrites;
    copy.protectedFiles = protectedFiles;
    copy.folders = folders;
    copy.headers = headers;
    copy.clearSource = clearSource;
    copy.presentationMetadata = presentationMetadata;
    copy.progress = progress;
    copy.notices = notices;
    change.accept(copy);
    return copy.build();
  }

  /** Returns these options for another file, whose main video is to be taken. */
  JobOptions forMainVideo() {
    return changed(
        copy -> {
          copy.track = OptionalInt.empty();
          copy.program = OptionalInt.empty();
          copy.pid = OptionalInt.empty();
        });
  }

  /** Returns the program and the PID in the TS module's form. */
  TsOptions tsOptions() {
    TsOptions ofProgram =
        program.isPresent() ? TsOptions.DEFAULT.withProgram(program.getAsInt()) : TsOptions.DEFAULT;
    return pid.isPresent() ? ofProgram.withPid(pid.getAsInt()) : ofProgram;
  }

  /** Passes a note or a warning about a file to the caller's listener. */
  void sendNotice(Object file, Notice.Kind kind, String text) {
    notices.accept(new Notice(file.toString(), kind, text));
  }

  /** Returns a verifier for frames that are timed in the timeline's own ticks. */
  MetadataVerifier verifier(Timeline timeline) {
    return new MetadataVerifier(timeline, timeline.format().timescale())
        .requireKeptHighlights(settings.keptHighlights());
  }

  /** Begins a transaction that replaces neither these inputs nor the protected files. */
  OutputTransaction transaction(InputFiles.Listing inputs) {
    return new OutputTransaction(
        new InputFiles(
            () -> Stream.concat(inputs.files().stream(), protectedFiles.stream()).toList()),
        overwrites);
  }
}
