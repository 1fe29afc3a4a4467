package org.greenmetadata.cli;

import java.net.URI;
import java.nio.file.Path;
import java.util.Objects;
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
    try {
      return isAddress(typed)
          ? new InputName(null, GreenMetadata.parseAddress(typed))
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

  /** A scheme has at least two letters here, so that a drive of Windows is none. */
  static boolean isAddress(String typed) {
    return typed.matches("(?s)[A-Za-z][A-Za-z0-9+.-]+://.*");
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
    return address != null ? toolkit.open(address) : toolkit.open(Objects.requireNonNull(path));
  }

  /** Opens this input, with the metadata of another in place of its own if one is given. */
  GreenFile open(GreenMetadata toolkit, @Nullable InputName metadata) throws FileException {
    GreenFile file = open(toolkit);
    if (metadata == null) {
      return file;
    }
    return metadata.address != null
        ? file.useMetadata(metadata.address)
        : file.useMetadata(metadata.path());
  }
}
