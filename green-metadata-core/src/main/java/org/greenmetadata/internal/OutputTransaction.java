package org.greenmetadata.internal;

import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * Writes one file or many, so that all of them appear or none. Each is first staged under a hidden
 * name beside its target, and {@link #commit} renames them all. Closing without a commit leaves
 * everything as it was.
 *
 * <p>One thread writes; {@link #abortAll} may come from another.
 */
public final class OutputTransaction implements Closeable {
  /** Thrown if an output exists already, and overwriting is not allowed. */
  public static final class TargetExistsException extends FileAlreadyExistsException {
    private static final long serialVersionUID = 1L;

    TargetExistsException(Path target) {
      super(target.toString(), null, "exists");
    }
  }

  private static final Set<OutputTransaction> OPEN = ConcurrentHashMap.newKeySet();

  private final String id = Long.toHexString(ThreadLocalRandom.current().nextLong());
  private final InputFiles inputs;
  private final boolean overwrites;
  private final List<StagedFile> staged = new ArrayList<>();
  private final BitSet mayReplace = new BitSet();
  private final Deque<Path> createdFolders = new ArrayDeque<>();
  private @Nullable OutputJournal journal;
  private boolean ended;

  /**
   * Begins a transaction.
   *
   * @param overwrites whether an output may replace an existing file that is no input
   */
  public OutputTransaction(InputFiles inputs, boolean overwrites) {
    this.inputs = inputs;
    this.overwrites = overwrites;
  }

  /**
   * Ends every open transaction, for a shutdown hook: Ctrl-C runs no {@code finally} block. It
   * waits for a commit that has begun, and discards all other staged files.
   */
  public static void abortAll() {
    OPEN.forEach(OutputTransaction::close);
  }

  /**
   * Makes a transaction of many files in one folder recoverable after a kill. First undoes what
   * killed transactions have left in the folder, and then starts a journal by which a later
   * transaction can undo this one.
   */
  public synchronized void keepJournalIn(Path folder) throws IOException {
    register();
    createFolder(folder.toAbsolutePath());
    journal = OutputJournal.begin(folder, id);
  }

  /**
   * Refuses a target that cannot be written. Call it before long work is done for that target.
   *
   * @throws TargetExistsException if the target exists and may not be overwritten
   * @throws FileSystemException if it is an input, a folder or a device
   */
  public void check(Path target) throws IOException {
    check(target, overwrites);
  }

  /** Writes a file under a hidden name, and creates the folders that it needs. */
  public void stage(Path target, AtomicFile.Content content) throws IOException {
    stage(target, overwrites, content);
  }

  /**
   * Stages a file whose name is a digest of its bytes, unless it is there already. An existing file
   * of that name with other bytes is damaged, so it is replaced without asking.
   */
  public void stageContentNamed(Path target, byte[] bytes) throws IOException {
    if (!Files.isRegularFile(target)
        || Files.size(target) != bytes.length
        || !Arrays.equals(Files.readAllBytes(target), bytes)) {
      stage(target, true, AtomicFile.Content.of(bytes));
    }
  }

  /**
   * Renames the staged files to their targets, in the order of staging. If a rename fails, the
   * earlier ones are undone.
   *
   * @throws TargetExistsException if a file that may not be overwritten has appeared meanwhile
   */
  public synchronized void commit() throws IOException {
    register();
    for (int i = 0; i < staged.size(); i++) {
      StagedFile file = staged.get(i);
      try {
        // Nothing can fail after the last rename, so the file that it replaces need not be kept.
        file.publish(mayReplace.get(i), i + 1 < staged.size());
      } catch (IOException e) {
        for (StagedFile published : staged.subList(0, i)) {
          published.unpublish();
        }
        throw e;
      }
    }
    createdFolders.clear();
    close();
  }

  /** Deletes a file that the committed outputs have superseded, unless it is an input. */
  public void deleteSuperseded(Path file) throws IOException {
    if (!inputs.contains(file)) {
      Files.delete(file);
    }
  }

  /** Deletes the hidden files, and without a commit also the folders that were created. */
  @Override
  public synchronized void close() {
    if (!ended) {
      ended = true;
      staged.forEach(StagedFile::deleteHiddenFiles);
      if (journal != null) {
        journal.delete();
      }
      createdFolders.forEach(folder -> folder.toFile().delete());
      OPEN.remove(this);
    }
  }

  private void check(Path target, boolean replaces) throws IOException {
    inputs.checkNotReplacedBy(target);
    AtomicFile.checkRegular(target);
    if (!replaces && Files.exists(target, LinkOption.NOFOLLOW_LINKS)) {
      throw new TargetExistsException(target);
    }
  }

  private void stage(Path target, boolean replaces, AtomicFile.Content content) throws IOException {
    check(target, replaces);
    StagedFile file = new StagedFile(target, id, staged.size());
    try (FileChannel out = create(file, replaces)) {
      content.writeTo(out);
    }
    if (journal != null) {
      journal.addWritten(file);
    }
  }

  private synchronized FileChannel create(StagedFile file, boolean replaces) throws IOException {
    register();
    createFolder(file.target().toAbsolutePath().getParent());
    mayReplace.set(staged.size(), replaces);
    staged.add(file);
    if (journal != null) {
      journal.addStaged(file);
    }
    return FileChannel.open(file.part(), StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
  }

  private void createFolder(@Nullable Path folder) throws IOException {
    if (folder != null && !Files.isDirectory(folder)) {
      if (Files.exists(folder, LinkOption.NOFOLLOW_LINKS)) {
        throw new FileSystemException(folder.toString(), null, "is not a folder");
      }
      createFolder(folder.getParent());
      createdFolders.push(Files.createDirectories(folder));
    }
  }

  /** Makes the transaction known to {@link #abortAll}, and throws if it has already ended. */
  private void register() throws InterruptedIOException {
    if (ended) {
      throw new InterruptedIOException("interrupted");
    }
    OPEN.add(this);
  }
}
