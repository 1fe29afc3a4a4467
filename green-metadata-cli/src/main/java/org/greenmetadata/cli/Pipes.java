package org.greenmetadata.cli;

import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Pipe;
import java.nio.file.Path;
import java.util.Locale;
import org.greenmetadata.toolkit.FileException;
import org.jspecify.annotations.Nullable;

/** Standard input and output, for which a user types {@code -} in place of a file's name. */
final class Pipes {
  static final String INPUT_NAME = "standard input";

  /**
   * The program that reads standard output has closed it. The command then ends with exit code 0.
   */
  static final class Closed extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  private Pipes() {}

  static boolean isPipe(@Nullable Path path) {
    return path != null && path.toString().equals("-");
  }

  static InputStream input() {
    return new FileInputStream(FileDescriptor.in);
  }

  /** Returns standard output, unbuffered. Writing throws {@link Closed} once the pipe is broken. */
  static OutputStream output() {
    return new FileOutputStream(FileDescriptor.out) {
      @Override
      public void write(byte[] bytes, int offset, int length) throws IOException {
        try {
          super.write(bytes, offset, length);
        } catch (IOException e) {
          if (isBroken(e)) {
            throw new Closed();
          }
          throw FileException.of("standard output", e);
        }
      }
    };
  }

  /** Returns whether a write has failed because the reader has closed the pipe. */
  static boolean isBroken(IOException e) {
    String message = String.valueOf(e.getMessage());
    return message.toLowerCase(Locale.ROOT).contains("pipe") || message.equals(brokenPipeMessage());
  }

  /** Java gives no error number, only the system's translated text, so this provokes that text. */
  private static String brokenPipeMessage() {
    try {
      Pipe pipe = Pipe.open();
      pipe.source().close();
      try (Pipe.SinkChannel sink = pipe.sink()) {
        sink.write(ByteBuffer.allocate(1));
      }
      return "";
    } catch (IOException e) {
      return String.valueOf(e.getMessage());
    }
  }
}
