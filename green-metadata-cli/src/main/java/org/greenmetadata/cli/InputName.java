package org.greenmetadata.cli;

import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import org.greenmetadata.toolkit.FileException;
import org.greenmetadata.toolkit.GreenFile;
import org.greenmetadata.toolkit.GreenMetadata;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.TypeConversionException;

/**
 * An input as the user has typed it: a path or an address. An address may hold a token, so this
 * class never prints one; messages take {@link GreenFile#name} instead.
 */
final class InputName {
  private static final String NEEDS_PATH =
      "an address cannot be used here; only analyze, extract, inspect, play, report, simulate and verify read from one";

  private final @Nullable Path path;
  private final @Nullable URI address;

  private InputName(@Nullable Path path, @Nullable URI address) {
    this.path = path;
    this.address = address;
  }

  /** Converts an argument that may be an address. */
  static InputName parse(String typed) {
    if (isAddress(typed) && !typed.matches("(?s)[^/]*//.*")) {
      throw new TypeConversionException(
          "it is not a valid address: a slash is missing in http:// or https://");
    }
    try {
      return isAddress(typed)
          ? new InputName(null, GreenMetadata.parseAddress(typed.strip()))
          : new InputName(Path.of(typed), null);
    } catch (IllegalArgumentException e) {
      throw new TypeConversionException(String.valueOf(e.getMessage()));
    }
  }

  /** Converts an argument that must be a path. */
  static Path parsePath(String typed) {
    if (isAddress(typed)) {
      throw new TypeConversionException(NEEDS_PATH);
    }
    return Path.of(typed);
  }

  /** Does what {@link #parsePath} does, for an argument that picocli has not converted. */
  static Path requirePath(String typed) {
    if (isAddress(typed)) {
      throw new BadUsage(NEEDS_PATH);
    }
    return BadUsage.checking(() -> Path.of(typed));
  }

  /**
   * Returns whether an argument is meant as an address, even with a space before it or a slash
   * missing. A scheme needs two letters, so that a Windows drive does not count as one.
   */
  static boolean isAddress(String typed) {
    return typed.matches("(?is)\\s*([a-z][a-z0-9+.-]+://|https?:/).*");
  }

  boolean isAddress() {
    return address != null;
  }

  boolean isPipe() {
    return Pipes.isPipe(path);
  }

  /** Returns the path, and refuses an address as bad usage. */
  Path path() {
    if (path == null) {
      throw new BadUsage(NEEDS_PATH);
    }
    return path;
  }

  GreenFile open(GreenMetadata toolkit) throws FileException {
    return address != null ? toolkit.open(address) : toolkit.open(pathToRead());
  }

  /** Opens this input, with the metadata of another in place of its own if one is given. */
  GreenFile open(GreenMetadata toolkit, @Nullable InputName metadata) throws FileException {
    if (metadata == null) {
      return open(toolkit);
    }
    if (metadata.address != null) {
      return open(toolkit).useMetadata(metadata.address);
    }
    Path metadataFile = metadata.pathToRead();
    return open(toolkit).useMetadata(metadataFile);
  }

  /**
   * Returns the path. A missing file whose name has a query is probably an address without its
   * scheme, so the error leaves out the user and the query.
   */
  private Path pathToRead() throws FileException {
    Path file = path();
    if (file.toString().matches("(?s).*\\?.*=.*") && !Files.exists(file)) {
      throw new FileException(
          file.toString().replaceFirst("(?s)\\?.*", "").replaceFirst("^[^/]*@", ""),
          FileException.Problem.IO,
          "no such file; an address starts with http:// or https://");
    }
    return file;
  }
}
