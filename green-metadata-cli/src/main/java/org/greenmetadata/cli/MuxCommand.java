package org.greenmetadata.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.greenmetadata.toolkit.GreenFile;
import org.greenmetadata.toolkit.GreenMetadata;
import org.greenmetadata.toolkit.batch.Batch;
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
  Batch batch(GreenMetadata toolkit, String recipe) {
    if (metadata != null) {
      throw new BadUsage("--metadata belongs to one video");
    }
    return Batch.muxing(withPid(toolkit), "mux" + pid + recipe);
  }

  @Override
  Produced produce(GreenMetadata toolkit, Path input, Path output) throws IOException {
    if (metadata != null && given(GeneratorOptions.NAMES)) {
      throw new BadUsage("--metadata already has its levels and display limits");
    }
    try (GreenFile file = VideoOptions.open(withPid(toolkit), input, metadata)) {
      return new Produced(file.mux(output), Files.size(output) - Files.size(input));
    }
  }

  private GreenMetadata withPid(GreenMetadata toolkit) {
    return BadUsage.checking(() -> pid == null ? toolkit : toolkit.withPid(pid));
  }

  /** PIDs are often written in hexadecimal, but never in octal. */
  static final class Decimal implements CommandLine.ITypeConverter<Integer> {
    @Override
    public Integer convert(String text) {
      if (!text.matches("\\d{1,9}|0[xX]\\p{XDigit}{1,7}")) {
        throw new CommandLine.TypeConversionException("'" + text + "' is not a number");
      }
      return text.matches("\\d+") ? Integer.parseInt(text) : Integer.decode(text);
    }
  }
}
