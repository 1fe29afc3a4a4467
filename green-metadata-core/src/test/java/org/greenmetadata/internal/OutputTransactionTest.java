package org.greenmetadata.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OutputTransactionTest {
  @TempDir Path folder;

  private static OutputTransaction begin(boolean overwrites, Path... inputs) {
    return new OutputTransaction(new InputFiles(() -> List.of(inputs)), overwrites);
  }

  private static void stage(OutputTransaction output, Path root, String... names)
      throws IOException {
    for (String name : names) {
      output.stage(
          root.resolve(name), AtomicFile.Content.of("new".getBytes(StandardCharsets.UTF_8)));
    }
  }

  /** Returns every file below a folder, hidden ones too, as "name=content". */
  private static List<String> contents(Path root) throws IOException {
    List<String> contents = new ArrayList<>();
    try (Stream<Path> files = Files.walk(root)) {
      for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
        contents.add(
            root.relativize(file).toString().replace('\\', '/') + "=" + Files.readString(file));
      }
    }
    return contents;
  }

  @Test
  void outputsAppearOnlyWithTheCommit() throws IOException {
    Files.writeString(folder.resolve("a"), "old");
    try (OutputTransaction output = begin(true)) {
      output.keepJournalIn(folder);
      stage(output, folder, "a", "deep/b");
      assertThat(folder.resolve("a")).hasContent("old");
      assertThat(folder.resolve("deep/b")).doesNotExist();
      output.commit();
    }
    assertThat(contents(folder)).containsExactly("a=new", "deep/b=new");
  }

  @Test
  void aShutdownBeforeTheCommitLeavesNothing() throws IOException {
    try (OutputTransaction output = begin(false)) {
      output.keepJournalIn(folder.resolve("out"));
      stage(output, folder, "out/a", "out/deep/b");
      OutputTransaction.abortAll();
      assertThat(folder).isEmptyDirectory();
      assertThatThrownBy(output::commit).isInstanceOf(InterruptedIOException.class);
    }
  }

  @Test
  void aFileThatAppearsMeanwhileIsKeptAndTheCommitUndone() throws IOException {
    try (OutputTransaction output = begin(false)) {
      stage(output, folder, "a", "b", "c");
      Files.writeString(folder.resolve("b"), "theirs");
      assertThatThrownBy(output::commit).isInstanceOf(FileAlreadyExistsException.class);
    }
    assertThat(contents(folder)).containsExactly("b=theirs");
  }

  @Test
  void aCommitThatFailsPutsTheReplacedFilesBack() throws IOException {
    Files.writeString(folder.resolve("a"), "old");
    try (OutputTransaction output = begin(true)) {
      stage(output, folder, "a", "b", "c");
      Files.createDirectory(folder.resolve("c"));
      assertThatThrownBy(output::commit).hasMessageContaining("is a folder");
    }
    assertThat(contents(folder)).containsExactly("a=old");
  }

  @Test
  void anInputIsNeitherReplacedNorDeletedUnderAnyName() throws IOException {
    Path input = Files.writeString(folder.resolve("in"), "mine");
    Path link = Files.createLink(folder.resolve("link"), input);
    try (OutputTransaction output = begin(true, input)) {
      assertThatThrownBy(() -> stage(output, folder, "link"))
          .hasMessageContaining("one of the inputs");
      output.deleteSuperseded(link);
    }
    assertThat(contents(folder)).containsExactly("in=mine", "link=mine");
  }

  /** Leaves the folder as a kill does when this many of the files a, b and c have been renamed. */
  private void killAfter(int renamed) throws IOException {
    Files.writeString(folder.resolve("a"), "old");
    OutputJournal journal = OutputJournal.begin(folder, "1f");
    List<StagedFile> files = new ArrayList<>();
    for (String name : List.of("a", "b", "c")) {
      StagedFile file = new StagedFile(folder.resolve(name), "1f", files.size());
      journal.addStaged(file);
      Files.writeString(file.part(), "new");
      journal.addWritten(file);
      files.add(file);
    }
    for (StagedFile file : files.subList(0, renamed)) {
      file.publish(true, true);
    }
    Path journalFile = folder.resolve(".greenmeta-1f.journal");
    byte[] lines = Files.readAllBytes(journalFile);
    journal.delete();
    Files.write(journalFile, lines);
  }

  private void beginAnother() throws IOException {
    try (OutputTransaction next = begin(false)) {
      next.keepJournalIn(folder);
    }
  }

  @ParameterizedTest
  @CsvSource({"0,a=old", "1,a=old", "2,a=old", "3,a=new b=new c=new"})
  void theNextTransactionUndoesAKilledOneUnlessItWasComplete(int renamed, String expected)
      throws IOException {
    killAfter(renamed);
    beginAnother();
    assertThat(String.join(" ", contents(folder))).isEqualTo(expected);
  }

  @Test
  void aFileThatWasEditedAfterAKillStays() throws IOException {
    killAfter(2);
    Files.writeString(folder.resolve("b"), "edited");
    beginAnother();
    assertThat(contents(folder)).containsExactly("a=old", "b=edited");
  }

  @Test
  void aJournalThatAnotherProcessIsAboutToLockStays() throws IOException {
    Path journal = Files.createFile(folder.resolve(".greenmeta-1f.journal"));
    beginAnother();
    assertThat(journal).exists();
    Files.setLastModifiedTime(journal, FileTime.fromMillis(0));
    beginAnother();
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void aRunningTransactionIsNotTakenForAKilledOne() throws IOException {
    try (OutputTransaction output = begin(false)) {
      output.keepJournalIn(folder);
      stage(output, folder, "a", "b");
      beginAnother();
      output.commit();
    }
    assertThat(contents(folder)).containsExactly("a=new", "b=new");
  }
}
