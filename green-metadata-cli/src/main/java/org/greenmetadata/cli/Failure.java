package org.greenmetadata.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;

/** Something wrong with a file, as one line that names the file and the cause. */
final class Failure extends RuntimeException {
  private static final long serialVersionUID = 1L;

  interface Work<T> {
    T run() throws IOException;
  }

  Failure(Path file, String cause) {
    super(file + ": " + cause);
  }

  Failure(String line) {
    super(line);
  }

  /** Does work, and blames a file for any error. */
  static <T> T on(Path file, Work<T> work) {
    try {
      return work.run();
    } catch (IOException e) {
      throw new Failure(file, causeOf(e));
    } catch (UncheckedIOException e) {
      throw new Failure(file, causeOf(Objects.requireNonNull(e.getCause())));
    }
  }

  static String causeOf(IOException e) {
    if (e instanceof NoSuchFileException) {
      return "no such file";
    }
    if (e instanceof AccessDeniedException) {
      return "permission denied";
    }
    String cause = e instanceof FileSystemException system ? system.getReason() : e.getMessage();
    return cause == null ? e.getClass().getSimpleName() : cause;
  }
}
