package org.greenmetadata.cli;

import java.nio.file.Path;
import org.greenmetadata.ffmpeg.Analysis;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "analyze",
    description = "Analyse any video and write its metadata alone, as .json or .mp4.")
final class AnalyzeCommand extends ProducingCommand {
  enum Format {
    JSON,
    MP4
  }

  @Option(
      names = "--format",
      paramLabel = "NAME",
      description = "With --out-dir: json (default) or mp4.")
  private Format format = Format.JSON;

  @Override
  String checkOptions(boolean many) {
    if (!many && given("--format")) {
      throw new BadUsage("with -o the output's name gives the format");
    }
    return "analyze";
  }

  @Override
  String outputName(String inputName) {
    return inputName + (format == Format.JSON ? ".json" : ".green.mp4");
  }

  @Override
  Produced produce(Path input, Path output, boolean replace, Console console) {
    Target target = Target.of(output, replace, input).forMetadata();
    try (Source source = new Source(input, video, console)) {
      Analysis analysis = source.analyze(generator.settings());
      target.writeMetadata(input, analysis.timeline());
      return new Produced(new Summary(analysis.timeline(), analysis), null);
    }
  }
}
