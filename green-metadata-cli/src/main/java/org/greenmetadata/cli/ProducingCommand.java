package org.greenmetadata.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.greenmetadata.json.JsonText;
import org.greenmetadata.toolkit.FileException;
import org.greenmetadata.toolkit.GreenMetadata;
import org.greenmetadata.toolkit.batch.Batch;
import org.greenmetadata.toolkit.result.Summary;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * What {@code mux} and {@code analyze} share: both write one output for each input video, either
 * for a single file with {@code -o} or for many files with {@code --out-dir}.
 */
abstract class ProducingCommand extends BaseCommand {
  @Parameters(
      arity = "1..*",
      paramLabel = "IN",
      description =
          "A video; with --out-dir, any number of videos and folders. For mux, - is a transport stream on standard input. For analyze with -o, it may be an address.")
  private List<InputName> inputs;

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
  boolean json;

  @Mixin GeneratorOptions generator = new GeneratorOptions();
  @Mixin private VideoOptions video = new VideoOptions();

  /** What was written. {@code bytesAdded} is null if the output holds only metadata. */
  record Produced(Summary summary, @Nullable Long bytesAdded) {}

  /** Does the job for one input and one output file. */
  abstract Produced produce(GreenMetadata toolkit, InputName input, Path output) throws IOException;

  /** Does the job when the input or the output is {@code -}. */
  void produceOnPipe(GreenMetadata toolkit, InputName input, Path target, Console console)
      throws IOException {
    throw new BadUsage("only mux, extract and inspect take - for a pipe");
  }

  /**
   * Returns the job for many files. The recipe is a text that names the options. It is recorded
   * with each output to tell whether that is up to date, so its form must not change.
   */
  abstract Batch batch(GreenMetadata toolkit, String recipe);

  @Override
  final int run(Console console) throws IOException {
    GreenMetadata toolkit =
        video.toolkit(console).withSettings(generator.settings()).withOverwrite(force);
    if ((output == null) == (folder == null) || (output != null && inputs.size() > 1)) {
      throw new BadUsage("give -o OUT for one input, or --out-dir DIR for any number");
    }
    if (given("--look-ahead") && (folder != null || !inputs.get(0).isPipe())) {
      throw new BadUsage("--look-ahead is for a stream on standard input");
    }
    if (folder != null) {
      if (given("--header") || inputs.stream().anyMatch(InputName::isAddress)) {
        throw new BadUsage(
            "--out-dir takes files and folders; only 'analyze ADDRESS -o OUT' takes an address");
      }
      return runBatch(
          batch(toolkit, generator.recordedLabel() + video.track + "/" + video.program),
          folder,
          console);
    }
    Path target = Objects.requireNonNull(output);
    if (inputs.get(0).isPipe() || Pipes.isPipe(target)) {
      produceOnPipe(toolkit, inputs.get(0), target, console);
      return 0;
    }
    Produced produced = produce(toolkit, inputs.get(0), target);
    if (json) {
      Map<String, @Nullable Object> fields = Summaries.json(produced.summary());
      fields.putAll(JsonText.object("output", target, "bytesAdded", produced.bytesAdded()));
      console.printJson(fields);
    } else {
      Summaries.print(produced.summary(), console);
      console.print(
          "wrote %s%s",
          target,
          produced.bytesAdded() == null ? "" : ", " + produced.bytesAdded() + " bytes added");
    }
    return 0;
  }

  private int runBatch(Batch batch, Path into, Console console) throws FileException {
    List<Batch.Outcome> outcomes =
        batch.run(
            inputs.stream().map(InputName::path).toList(),
            into,
            outcome -> {
              if (outcome.error() != null) {
                console.error(Console.describe(outcome.error()));
              } else if (!json) {
                console.print("%-7s  %s", status(outcome), String.valueOf(outcome.output()));
              }
            });
    long done = count(outcomes, Batch.Status.DONE);
    long skipped = count(outcomes, Batch.Status.SKIPPED);
    long failed = count(outcomes, Batch.Status.FAILED);
    if (json) {
      List<?> files =
          outcomes.stream()
              .map(
                  o ->
                      JsonText.object(
                          "input",
                          o.input(),
                          "output",
                          o.output(),
                          "status",
                          status(o),
                          "error",
                          o.error() == null ? null : Console.describe(o.error())))
              .toList();
      console.printJson(
          JsonText.object(
              "version", 1, "done", done, "skipped", skipped, "failed", failed, "files", files));
    } else {
      console.print("%d done, %d skipped as up to date, %d failed", done, skipped, failed);
      outcomes.stream()
          .flatMap(outcome -> Stream.ofNullable(outcome.error()))
          .forEach(error -> console.print("failed   %s", Console.describe(error)));
    }
    return failed == 0 ? 0 : 1;
  }

  private static String status(Batch.Outcome outcome) {
    return outcome.status().name().toLowerCase(Locale.ROOT);
  }

  private static long count(List<Batch.Outcome> outcomes, Batch.Status status) {
    return outcomes.stream().filter(outcome -> outcome.status() == status).count();
  }
}
