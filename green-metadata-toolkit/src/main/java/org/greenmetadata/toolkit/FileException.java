package org.greenmetadata.toolkit;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.Objects;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.internal.MissingInput;
import org.greenmetadata.internal.OutputTransaction;
import org.greenmetadata.internal.Text;

/** A job has failed because of a file. The message is one line: the file's name, and the reason. */
public final class FileException extends IOException {
  private static final long serialVersionUID = 1L;

  /** The kind of fault, so that a program can offer a way out. More may be added. */
  public enum Problem {
    /** The content is damaged, unsupported or not what the job needs. Trying again is of no use. */
    BAD_DATA,
    /** The file could not be read or written. */
    IO,
    /** The output exists, and overwriting is not allowed. */
    EXISTS,
    /** The file has no Green Metadata. */
    NO_METADATA,
    /** The container cannot carry Green Metadata, which then needs a file of its own. */
    NO_CARRIAGE,
    /**
     * The file is a DASH manifest, which gets its metadata from {@link GreenMetadata#addToDash}.
     */
    MANIFEST,
    /**
     * The file is an HLS playlist or segment, which gets its metadata from {@link
     * GreenMetadata#addToHls}.
     */
    PLAYLIST,
    /** A presentation is encrypted, and needs its clear source or that video's metadata. */
    NEEDS_SOURCE,
    /** A manifest names a server's address, and needs the folder that holds those files. */
    NEEDS_FOLDER
  }

  /** Work on a file, whose errors do not name the file yet. */
  interface Work<T> {
    T run() throws IOException;
  }

  /** The file's name. */
  private final String file;

  /** The kind of fault. */
  private final Problem problem;

  /** The message without the file's name. */
  private final String reason;

  /**
   * Creates an exception about a file.
   *
   * @param file the file's path, or any object whose text is the file's name
   * @param problem the kind of fault
   * @param reason what is wrong, without the file's name
   */
  public FileException(Object file, Problem problem, String reason) {
    super(Text.oneLine(file + ": " + reason));
    this.file = file.toString();
    this.problem = problem;
    this.reason = reason;
  }

  /**
   * Attributes an error to a file.
   *
   * @param file the file's path, or any object whose text is the file's name
   * @param cause the error, from which the problem and the reason are derived
   * @return an exception that names the file, or the cause itself if it is a {@code FileException}
   */
  public static FileException of(Object file, IOException cause) {
    if (cause instanceof FileException known) {
      return known;
    }
    FileException named = new FileException(file, problemOf(cause), reasonOf(cause));
    named.initCause(cause);
    return named;
  }

  /** {@return the file's path, or its address without the user and the query} */
  public String file() {
    return file;
  }

  /** {@return the kind of fault} */
  public Problem problem() {
    return problem;
  }

  /** {@return the message without the file's name} */
  public String reason() {
    return reason;
  }

  /** Does work on a file, and adds the file's name to any error that names no file yet. */
  static <T> T on(Object file, Work<T> work) throws FileException {
    try {
      return work.run();
    } catch (IOException e) {
      throw of(file, e);
    } catch (UncheckedIOException e) {
      throw of(file, Objects.requireNonNull(e.getCause()));
    }
  }

  private static Problem problemOf(IOException e) {
    if (e instanceof OutputTransaction.TargetExistsException) {
      return Problem.EXISTS;
    }
    if (MissingInput.CLEAR_VIDEO.explains(e)) {
      return Problem.NEEDS_SOURCE;
    }
    if (MissingInput.FOLDER_FOR_ADDRESS.explains(e)) {
      return Problem.NEEDS_FOLDER;
    }
    return e instanceof GreenMetadataException ? Problem.BAD_DATA : Problem.IO;
  }

  private static String reasonOf(IOException e) {
    if (e instanceof NoSuchFileException) {
      return "no such file";
    }
    if (e instanceof AccessDeniedException) {
      return "permission denied";
    }
    String reason = e instanceof FileSystemException system ? system.getReason() : e.getMessage();
    return reason == null ? e.getClass().getSimpleName() : reason;
  }
}
