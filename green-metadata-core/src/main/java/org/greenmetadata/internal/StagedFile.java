package org.greenmetadata.internal;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/**
 * One output of an {@link OutputTransaction}, and the two hidden files beside its target: the new
 * content and, during the commit, a backup of the file that is being replaced. The hidden names do
 * not contain the target's, which may already be as long as the file system allows.
 *
 * @param transaction the transaction's ID, in hexadecimal
 * @param number the output's index in the transaction, from 0
 */
record StagedFile(Path target, String transaction, int number) {
  /** Returns the hidden file with the new content. */
  Path part() {
    return hidden("");
  }

  /**
   * Renames the new content to the target.
   *
   * @param undoable whether to keep a replaced file for {@link #unpublish}
   */
  void publish(boolean replaces, boolean undoable) throws IOException {
    if (!replaces) {
      // Unlike an atomic move, a plain one refuses a file that has appeared at the target.
      try {
        Files.move(part(), target);
      } catch (FileAlreadyExistsException e) {
        throw new OutputTransaction.TargetExistsException(target);
      }
      return;
    }
    AtomicFile.checkRegular(target);
    if (undoable && Files.exists(target, LinkOption.NOFOLLOW_LINKS)) {
      try {
        // A hard link keeps the old file in place, so a web server never finds the target missing.
        Files.createLink(backup(), target);
      } catch (UnsupportedOperationException | FileSystemException noHardLinks) {
        Files.copy(target, backup(), LinkOption.NOFOLLOW_LINKS);
      }
    }
    Files.move(part(), target, StandardCopyOption.ATOMIC_MOVE);
  }

  /** Puts back what was at the target before {@link #publish}. */
  void unpublish() throws IOException {
    if (Files.exists(backup(), LinkOption.NOFOLLOW_LINKS)) {
      Files.move(backup(), target, StandardCopyOption.ATOMIC_MOVE);
    } else {
      Files.deleteIfExists(target);
    }
  }

  void deleteHiddenFiles() {
    part().toFile().delete();
    backup().toFile().delete();
  }

  private Path backup() {
    return hidden("-old");
  }

  private Path hidden(String suffix) {
    return target.resolveSibling(".greenmeta-" + transaction + "-" + number + suffix + ".part");
  }
}
