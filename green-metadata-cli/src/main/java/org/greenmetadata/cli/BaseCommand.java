package org.greenmetadata.cli;

import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;

/** What every command needs: its console, and a way to refuse bad usage. */
abstract class BaseCommand implements Callable<Integer> {
  @CommandLine.Spec private CommandLine.Model.CommandSpec spec;

  /** Returns the exit code. */
  abstract int run(Console console);

  @Override
  public final Integer call() {
    try {
      return run(new Console(spec.commandLine().getOut(), spec.commandLine().getErr()));
    } catch (BadUsage e) {
      throw new ParameterException(spec.commandLine(), e.getMessage());
    }
  }

  /** Returns whether the command line has any of these options. */
  final boolean given(String... options) {
    return Stream.of(options).anyMatch(spec.commandLine().getParseResult()::hasMatchedOption);
  }
}
