package org.greenmetadata.cli;

import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.greenmetadata.toolkit.GreenFile;
import org.greenmetadata.toolkit.GreenMetadata;
import org.greenmetadata.toolkit.batch.Batch;
import org.greenmetadata.toolkit.result.StreamSummary;
import org.greenmetadata.toolkit.result.Summary;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code greenmeta mux}: writes a copy of an MP4 or a transport stream with Green Metadata. */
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
      converter = PidConverter.class,
      description =
          "The metadata's PID in a transport stream, such as 500 or 0x1F4. Default: a free one.")
  private @Nullable Integer pid;

  @Option(
      names = "--look-ahead",
      paramLabel = "SECONDS",
      description =
          "For a live stream on standard input (-): delay it by about this long, 0 to 60. Frames may then miss their target. Default: as long as the rules need.")
  private @Nullable Double lookAhead;

  @Override
  void produceOnPipe(GreenMetadata plain, InputName name, Path target, Console console)
      throws IOException {
    Path input = name.path();
    GreenMetadata toolkit = withPid(plain);
    Console report = Pipes.isPipe(target) ? console.onStandardError() : console;
    if (metadata != null && (Pipes.isPipe(input) || given(GeneratorOptions.NAMES))) {
      throw new BadUsage(
          Pipes.isPipe(input)
              ? "--metadata needs a file as the input"
              : GeneratorOptions.NOT_WITH_METADATA);
    }
    if (!Pipes.isPipe(input)) {
      try (GreenFile file = open(toolkit, input)) {
        Summary summary = file.mux(Channels.newChannel(Pipes.output()));
        if (json) {
          report.printJson(Summaries.json(summary));
        } else {
          Summaries.print(summary, report);
        }
      }
      return;
    }
    if (lookAhead != null) {
      toolkit =
          toolkit.withSettings(
              generator
                  .settings()
                  .withLookAhead(
                      Duration.ofMillis(
                          Math.round(1000 * BadUsage.inRange("--look-ahead", lookAhead, 0, 60)))));
    }
    toolkit = toolkit.withProgress(share -> {});
    StreamSummary summary =
        Pipes.isPipe(target)
            ? toolkit.muxStream(Pipes.INPUT_NAME, Pipes.input(), Pipes.output())
            : toolkit.muxStream(Pipes.INPUT_NAME, Pipes.input(), target);
    if (json) {
      report.printJson(Summaries.json(summary));
    } else {
      Summaries.print(summary, report);
    }
  }

  @Override
  Batch batch(GreenMetadata toolkit, String recipe) {
    if (metadata != null) {
      throw new BadUsage("--metadata belongs to one video");
    }
    return Batch.muxing(withPid(toolkit), "mux" + pid + recipe);
  }

  @Override
  Produced produce(GreenMetadata toolkit, InputName name, Path output) throws IOException {
    Path input = name.path();
    if (metadata != null && given(GeneratorOptions.NAMES)) {
      throw new BadUsage(GeneratorOptions.NOT_WITH_METADATA);
    }
    try (GreenFile file = open(withPid(toolkit), input)) {
      return new Produced(file.mux(output), Files.size(output) - Files.size(input));
    }
  }

  private GreenFile open(GreenMetadata toolkit, Path input) throws IOException {
    GreenFile file = toolkit.open(input);
    return metadata == null ? file : file.useMetadata(metadata);
  }

  private GreenMetadata withPid(GreenMetadata toolkit) {
    return BadUsage.checking(() -> pid == null ? toolkit : toolkit.withPid(pid));
  }

  /** Parses a PID in decimal or as 0x hexadecimal. A leading zero does not make it octal. */
  static final class PidConverter implements CommandLine.ITypeConverter<Integer> {
    @Override
    public Integer convert(String text) {
      if (!text.matches("\\d{1,9}|0[xX]\\p{XDigit}{1,7}")) {
        throw new CommandLine.TypeConversionException("'" + text + "' is not a number");
      }
      return text.matches("\\d+") ? Integer.parseInt(text) : Integer.decode(text);
    }
  }
}
