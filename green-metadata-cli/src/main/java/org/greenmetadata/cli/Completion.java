package org.greenmetadata.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.AutoComplete;

/** Writes the completion script for Bash and Zsh. The build runs it. */
public final class Completion {
  private Completion() {}

  /**
   * Writes the script.
   *
   * @param args the path of the file to write
   * @throws IOException if that file cannot be written
   */
  public static void main(String[] args) throws IOException {
    Files.writeString(Path.of(args[0]), AutoComplete.bash("greenmeta", Main.commandLine()));
  }
}
