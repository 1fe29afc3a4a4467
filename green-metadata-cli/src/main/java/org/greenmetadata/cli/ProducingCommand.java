package org.greenmetadata.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A command that makes one output from each input: for one file, or for many into a folder. */
abstract class ProducingCommand extends BaseCommand {
  @Parameters(
      arity = "1..*",
      paramLabel = "IN",
      description = "A video; with --out-dir, any number of videos and folders.")
  private List<Path> inputs;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "OUT",
      description = "The file to write.")
  private @Nullable Path output;

  @Option(
      names = "--out-dir",
      paramLabel = "DIR",
      description = "The folder to write to. Outputs that are up to date are skipped.")
  private @Nullable Path folder;

  @Option(names = "--force", description = "Replace existing files.")
  private boolean force;

  @Option(names = "--json", description = "Print the result as JSON.")
  private boolean json;

  @Mixin GeneratorOptions generator = new GeneratorOptions();
  @Mixin VideoOptions video = new VideoOptions();

  /** What was written; the bytes added are null for a file of its own. */
  record Produced(Summary summary, @Nullable Long bytesAdded) {}

  abstract Produced produce(Path input, Path target, boolean replace, Console console);

  /** Returns an output's name in the folder. */
  abstract String outputName(String inputName);

  /** Refuses options that cannot go together, and returns those that change the output. */
  abstract String checkOptions(boolean many);

  @Override
  final int run(Console console) {
    generator.settings();
    video.decodeOptions();
    if ((output == null) == (folder == null) || (output != null && inputs.size() > 1)) {
      throw new BadUsage("give -o OUT for one input, or --out-dir DIR for any number");
    }
    String options =
        checkOptions(folder != null) + generator.fingerprint() + video.track + "/" + video.program;
    if (folder != null) {
      return new Batch(this, folder, options, force, console).run(inputs, json);
    }
    Path target = Objects.requireNonNull(output);
    Produced produced = produce(inputs.get(0), target, force, console);
    if (json) {
      Map<String, @Nullable Object> fields = produced.summary().json();
      fields.putAll(Json.object("output", target, "bytesAdded", produced.bytesAdded()));
      console.printJson(fields);
    } else {
      produced.summary().print(console);
      console.print(
          "wrote %s%s",
          target,
          produced.bytesAdded() == null ? "" : ", " + produced.bytesAdded() + " bytes added");
    }
    return 0;
  }
}
