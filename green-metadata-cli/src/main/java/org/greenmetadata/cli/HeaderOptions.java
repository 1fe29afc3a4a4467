package org.greenmetadata.cli;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.greenmetadata.toolkit.FileException;
import org.greenmetadata.toolkit.GreenMetadata;
import picocli.CommandLine.Option;

/**
 * The option {@code --header}: HTTP headers to send to an address, typed or read from a file as
 * with curl. A header may hold a token, so no message quotes one.
 */
final class HeaderOptions {
  private static final int MAX_FILE_BYTES = 1 << 16;

  @Option(
      names = "--header",
      paramLabel = "HEADER",
      description =
          "'Name: value' to send to the address's origin, or @FILE with one on each line. Repeatable.")
  private List<String> arguments = new ArrayList<>();

  /** Returns each header's name and value, in the order given. */
  List<Map.Entry<String, String>> headers() throws FileException {
    List<Map.Entry<String, String>> headers = new ArrayList<>();
    for (String argument : arguments) {
      List<String> lines = argument.startsWith("@") ? linesOf(fileOf(argument)) : List.of(argument);
      for (String line : lines) {
        String[] parts = line.split(":", 2);
        if (parts.length < 2 || parts[1].isBlank()) {
          throw new BadUsage("--header takes 'Name: value' in quotes, or @FILE with such lines");
        }
        headers.add(Map.entry(parts[0], parts[1].strip()));
      }
    }
    return headers;
  }

  GreenMetadata applyTo(GreenMetadata toolkit) throws FileException {
    GreenMetadata result = toolkit;
    for (Map.Entry<String, String> header : headers()) {
      GreenMetadata before = result;
      result = BadUsage.checking(() -> before.withHeader(header.getKey(), header.getValue()));
    }
    return result;
  }

  /** Returns the header files and a command's other inputs, which no output may replace. */
  List<Path> filesWith(List<Path> others) {
    return Stream.concat(
            arguments.stream()
                .filter(argument -> argument.startsWith("@"))
                .map(HeaderOptions::fileOf),
            others.stream())
        .toList();
  }

  private static Path fileOf(String argument) {
    return BadUsage.checking(() -> Path.of(argument.substring(1)));
  }

  /** Reads a file of headers. It may be a pipe, so that a token need not be stored on disk. */
  private static List<String> linesOf(Path file) throws FileException {
    String name = Pipes.isPipe(file) ? Pipes.INPUT_NAME : file.toString();
    byte[] bytes;
    try (InputStream in = Pipes.isPipe(file) ? Pipes.input() : Files.newInputStream(file)) {
      // A file stream's own readNBytes asks for the position, which fails on a pipe.
      bytes = new DataInputStream(in).readNBytes(MAX_FILE_BYTES + 1);
    } catch (IOException e) {
      throw FileException.of(name, e);
    }
    if (bytes.length > MAX_FILE_BYTES) {
      throw new FileException(
          name, FileException.Problem.BAD_DATA, "a file of headers may have at most 64 KiB");
    }
    return new String(bytes, StandardCharsets.UTF_8)
        .replace("\uFEFF", "")
        .lines()
        .filter(line -> !line.isBlank())
        .toList();
  }
}
