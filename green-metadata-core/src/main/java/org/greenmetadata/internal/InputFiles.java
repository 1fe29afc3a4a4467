package org.greenmetadata.internal;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Collection;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The files that a job reads, which none of its outputs may replace. A file is recognised under any
 * of its names, also through a link. Not thread-safe.
 */
public final class InputFiles {
  /** Lists input files. A presentation has thousands, so they are listed only when needed. */
  public interface Listing {
    Collection<Path> files() throws IOException;
  }

  private final Listing listing;
  private @Nullable Set<Object> keys;

  public InputFiles(Listing listing) {
    this.listing = listing;
  }

  /** Returns whether a file exists and is one of the inputs. */
  public boolean contains(Path file) throws IOException {
    if (!Files.exists(file)) {
      return false;
    }
    if (keys == null) {
      Set<Object> found = new HashSet<>();
      for (Path input : listing.files()) {
        if (Files.exists(input)) {
          found.add(keyOf(input));
        }
      }
      keys = found;
    }
    return keys.contains(keyOf(file));
  }

  /**
   * Refuses an output that is an input.
   *
   * @throws FileSystemException naming the output, if it is one of the inputs
   */
  public void checkNotReplacedBy(Path output) throws IOException {
    if (contains(output)) {
      throw new FileSystemException(
          output.toString(),
          null,
          "is one of the inputs (the same file), so it is not replaced; write elsewhere");
    }
  }

  private static Object keyOf(Path file) throws IOException {
    Object inode = Files.readAttributes(file, BasicFileAttributes.class).fileKey();
    return inode != null ? inode : file.toRealPath();
  }
}
