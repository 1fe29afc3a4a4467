package org.greenmetadata.internal;

import java.io.IOException;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A hidden file that lists the outputs which an {@link OutputTransaction} has staged in a folder.
 * If the process is killed, the next transaction in that folder reads the journal and undoes the
 * partial work. A running transaction holds a file lock on its journal.
 *
 * <p>Each output has a line: its URL-encoded path from the folder and, once it is written, its size
 * and modification time.
 */
final class OutputJournal {
  private static final Pattern NAME = Pattern.compile("\\.greenmeta-(\\p{XDigit}+)\\.journal");
  private static final long LONGEST_UNLOCKED_MILLIS = 60_000;

  /**
   * The IDs of this process's running transactions. Their journals must not be opened a second
   * time, because closing any channel to a file drops the process's lock on it.
   */
  private static final Set<String> RUNNING_HERE = ConcurrentHashMap.newKeySet();

  private final Path folder;
  private final String transaction;
  private final FileChannel channel;

  private OutputJournal(Path folder, String transaction, StandardOpenOption... creation)
      throws IOException {
    this.folder = folder.toAbsolutePath().normalize();
    this.transaction = transaction;
    Set<StandardOpenOption> options = new HashSet<>(Arrays.asList(creation));
    Collections.addAll(options, StandardOpenOption.READ, StandardOpenOption.WRITE);
    this.channel = FileChannel.open(file(), options);
  }

  /** Undoes the killed transactions of a folder, and starts the journal of a new one. */
  static synchronized OutputJournal begin(Path folder, String transaction) throws IOException {
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, ".greenmeta-*.journal")) {
      for (Path file : files) {
        Matcher name = NAME.matcher(String.valueOf(file.getFileName()));
        try {
          if (name.matches()
              && !RUNNING_HERE.contains(name.group(1))
              && Files.isWritable(file)
              && !mayAwaitItsLock(file)) {
            new OutputJournal(folder, name.group(1)).undoIfKilled();
          }
        } catch (NoSuchFileException e) {
          // Another process has just ended or undone that transaction.
        }
      }
    }
    OutputJournal journal = new OutputJournal(folder, transaction, StandardOpenOption.CREATE_NEW);
    RUNNING_HERE.add(transaction);
    journal.lock();
    return journal;
  }

  /** A process creates its journal, then locks it, and only then writes to it. */
  private static boolean mayAwaitItsLock(Path journal) throws IOException {
    long ageMillis = System.currentTimeMillis() - Files.getLastModifiedTime(journal).toMillis();
    return Files.size(journal) == 0 && ageMillis < LONGEST_UNLOCKED_MILLIS;
  }

  void addStaged(StagedFile file) throws IOException {
    String path = folder.relativize(file.target().toAbsolutePath().normalize()).toString();
    append(URLEncoder.encode(path, "UTF-8") + " ");
  }

  void addWritten(StagedFile file) throws IOException {
    append(sizeAndTimeOf(file.part()) + "\n");
  }

  void delete() {
    try {
      channel.close();
      Files.delete(file());
    } catch (IOException e) {
      // The next transaction in this folder finds nothing to undo, and deletes the journal.
    }
    RUNNING_HERE.remove(transaction);
  }

  private void undoIfKilled() throws IOException {
    try (channel) {
      if (!lock()) {
        return;
      }
      List<StagedFile> files = new ArrayList<>();
      List<StagedFile> published = new ArrayList<>();
      String[] lines =
          Text.decode(Text.readBytes(Channels.newInputStream(channel))).split("\n", -1);
      for (int number = 0; number < lines.length; number++) {
        String[] words = lines[number].split(" ", 2);
        Path target = words.length == 2 ? targetOf(words[0]) : null;
        if (target != null) {
          StagedFile file = new StagedFile(target, transaction, number);
          files.add(file);
          // An output whose size or time has changed was edited by somebody else, so it is kept.
          if (!Files.exists(file.part())
              && Files.exists(target)
              && sizeAndTimeOf(target).equals(words[1])) {
            published.add(file);
          }
        }
      }
      // If the last output was renamed too, the commit was complete and is not undone.
      if (!published.isEmpty() && !published.contains(files.get(files.size() - 1))) {
        for (StagedFile file : published) {
          file.unpublish();
        }
      }
      files.forEach(StagedFile::deleteHiddenFiles);
      delete();
    }
  }

  /** Decodes a line's path. Returns null if it is damaged or leads out of the folder. */
  private @Nullable Path targetOf(String encoded) throws IOException {
    try {
      Path target = folder.resolve(URLDecoder.decode(encoded, "UTF-8")).normalize();
      Path parent = target.getParent();
      return parent != null
              && Files.isDirectory(parent)
              && parent.toRealPath().startsWith(folder.toRealPath())
          ? target
          : null;
    } catch (IllegalArgumentException e) {
      return null;
    }
  }

  /**
   * Tries to lock the journal. A file system without locks gives false, so that a transaction which
   * may still be running is never undone.
   */
  private boolean lock() {
    try {
      return channel.tryLock() != null;
    } catch (IOException noLocks) {
      return false;
    }
  }

  private Path file() {
    return folder.resolve(".greenmeta-" + transaction + ".journal");
  }

  private void append(String text) throws IOException {
    AtomicFile.writeFully(channel, ByteBuffer.wrap(text.getBytes(StandardCharsets.UTF_8)));
  }

  private static String sizeAndTimeOf(Path file) throws IOException {
    return Files.size(file) + " " + Files.getLastModifiedTime(file).toMillis();
  }
}
