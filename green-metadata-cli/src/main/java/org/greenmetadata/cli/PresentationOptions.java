package org.greenmetadata.cli;

import java.nio.file.Path;
import java.util.Map;
import org.greenmetadata.json.JsonText;
import org.greenmetadata.toolkit.FileException;
import org.greenmetadata.toolkit.FileKind;
import org.greenmetadata.toolkit.GreenMetadata;
import org.greenmetadata.toolkit.result.Presentation;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * What {@code dash} and {@code hls} share: the options of the analysis, the options that replace
 * encrypted videos by a clear source or its metadata, and printing the result.
 */
final class PresentationOptions {
  interface Job {
    Presentation run() throws FileException;
  }

  @Option(
      names = "--source",
      paramLabel = "VIDEO",
      description = "The clear source video, to measure in place of encrypted renditions.")
  private @Nullable Path source;

  @Option(
      names = "--metadata",
      paramLabel = "FILE",
      description = "Take the metadata from a JSON, MP4 or TS file, and decode nothing.")
  private @Nullable Path metadata;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Threads for decoding each video. Default: all processors.")
  private @Nullable Integer threads;

  @Option(names = "--json", description = "Print the result as JSON.")
  private boolean json;

  @Mixin private GeneratorOptions generator = new GeneratorOptions();

  /**
   * Runs a job on a presentation. If the input is a video, or a presentation of the other format,
   * the refusal names the command that takes it.
   */
  static Presentation run(Path input, FileKind wanted, Job job) throws FileException {
    try {
      return job.run();
    } catch (FileException e) {
      FileKind kind = e.problem() == FileException.Problem.BAD_DATA ? FileKind.of(input) : wanted;
      if (kind == wanted) {
        throw e;
      }
      throw new FileException(e.file(), e.problem(), e.reason() + "; " + commandFor(kind));
    }
  }

  /** Returns the advice that names the command for a kind of input. */
  static String commandFor(FileKind kind) {
    return switch (kind) {
      case MP4, TS -> "'greenmeta mux' adds metadata to a video";
      case PLAYLIST -> "'greenmeta hls' adds metadata to a playlist";
      case XML -> "'greenmeta dash' adds metadata to a DASH manifest";
      default -> "'greenmeta analyze' takes any video";
    };
  }

  /** Prints what was written. The noun is the format's word for one of its videos. */
  void print(Presentation result, Path output, String noun, Console console) {
    if (json) {
      Map<String, @Nullable Object> fields = Summaries.json(result.summary());
      fields.putAll(JsonText.object("output", output, "videos", result.videos()));
      console.printJson(fields);
    } else {
      Summaries.print(result.summary(), console);
      console.print(
          "wrote %s, for %d video %s%s",
          output, result.videos(), noun, result.videos() == 1 ? "" : "s");
    }
  }

  GreenMetadata toolkit(BaseCommand command, Console console) {
    if (metadata != null && (source != null || command.given(GeneratorOptions.NAMES))) {
      throw new BadUsage(
          source != null
              ? "give --source or --metadata, not both"
              : GeneratorOptions.NOT_WITH_METADATA);
    }
    GreenMetadata plain = console.toolkit().withSettings(generator.settings());
    GreenMetadata toolkit =
        source != null
            ? plain.withPresentationSource(source)
            : metadata != null ? plain.withPresentationMetadata(metadata) : plain;
    return BadUsage.checking(() -> threads == null ? toolkit : toolkit.withThreads(threads));
  }
}
