package org.greenmetadata.cli;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;

/** The base of every command. It creates the console, and hands a {@link BadUsage} to picocli. */
abstract class BaseCommand implements Callable<Integer> {
  @CommandLine.Spec private CommandLine.Model.CommandSpec spec;

  /** Does the command's work, and returns the exit code. */
  abstract int run(Console console) throws IOException;

  @Override
  public final Integer call() throws IOException {
    Console console = new Console(spec.commandLine().getOut(), spec.commandLine().getErr());
    try {
      return run(console);
    } catch (BadUsage e) {
      throw new ParameterException(spec.commandLine(), e.getMessage());
    } catch (Pipes.Closed e) {
      return 0;
    } finally {
      console.endProgress();
    }
  }

  /** Returns whether the command line has any of these options. */
  final boolean given(String... options) {
    return Stream.of(options).anyMatch(spec.commandLine().getParseResult()::hasMatchedOption);
  }

  final List<CommandLine.Model.OptionSpec> givenOptions() {
    return spec.commandLine().getParseResult().matchedOptions();
  }

  /** Returns the words that follow {@code --}, as they were typed. */
  final List<String> argumentsAfterDashes() {
    List<String> all = spec.commandLine().getParseResult().originalArgs();
    return all.contains("--") ? all.subList(all.indexOf("--") + 1, all.size()) : List.of();
  }
}
