package org.greenmetadata.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.greenmetadata.MediaFile;
import org.greenmetadata.Timeline;
import org.greenmetadata.ffmpeg.Analysis;
import org.greenmetadata.internal.Text;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "mux",
    description =
        "Analyse a video and write a copy with Green Metadata, replacing any that it had.")
final class MuxCommand extends ProducingCommand {
  @Option(
      names = "--metadata",
      paramLabel = "FILE",
      description = "Take the metadata from a JSON, MP4 or TS file instead of analysing.")
  private @Nullable Path metadata;

  @Option(
      names = "--pid",
      paramLabel = "PID",
      converter = Decimal.class,
      description =
          "The metadata's PID in a transport stream, such as 500 or 0x1F4. Default: a free one.")
  private @Nullable Integer pid;

  @Override
  String checkOptions(boolean many) {
    video.tsOptions(pid);
    if (metadata != null && (many || given(GeneratorOptions.NAMES))) {
      throw new BadUsage(
          "--metadata belongs to one video, and already has its levels and display limits");
    }
    return "mux" + pid;
  }

  @Override
  String outputName(String inputName) {
    return inputName;
  }

  @Override
  Produced produce(Path input, Path output, boolean replace, Console console) {
    Target target = Target.of(output, replace, input, metadata);
    try (Source source = new Source(input, video, pid, console)) {
      MediaFile container = source.container();
      if (source.kind == FileKind.MP4
          ? target.hasExtension(".ts", ".m2ts", ".mts", ".mkv", ".webm", ".json")
          : target.hasExtension(".mp4", ".mov", ".mkv", ".webm", ".json")) {
        console.warn(
            output, "it will be " + source.kind + " like the input, whatever its name says");
      }
      Failure.on(
          input,
          () -> {
            container.checkWritable();
            return true;
          });
      Analysis analysis = metadata == null ? source.analyze(generator.settings()) : null;
      Timeline timeline =
          analysis != null ? analysis.timeline() : source.aligned(Objects.requireNonNull(metadata));
      target.write(input, out -> container.write(timeline, out));
      if (analysis == null) {
        source.noteOtherPrograms();
      }
      if (source.hasMetadata()) {
        console.note(input, "its Green Metadata was replaced in the output");
      }
      return new Produced(
          new Summary(timeline, analysis),
          Failure.on(output, () -> Files.size(output) - Files.size(input)));
    }
  }

  /** PIDs are often written in hexadecimal, but never in octal. */
  static final class Decimal implements CommandLine.ITypeConverter<Integer> {
    @Override
    public Integer convert(String text) {
      if (!text.matches("\\d{1,9}|0[xX]\\p{XDigit}{1,7}")) {
        throw new CommandLine.TypeConversionException(Text.quote(text) + " is not a number");
      }
      return text.matches("\\d+") ? Integer.parseInt(text) : Integer.decode(text);
    }
  }
}
