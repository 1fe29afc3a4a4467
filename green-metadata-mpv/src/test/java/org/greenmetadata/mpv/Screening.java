package org.greenmetadata.mpv;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.greenmetadata.testing.Ffmpeg;
import org.greenmetadata.testing.Laptop;
import org.greenmetadata.testing.Programs;
import org.greenmetadata.toolkit.GreenFile;
import org.greenmetadata.toolkit.GreenMetadata;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.extension.AnnotatedElementContext;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.io.TempDirFactory;

/** The films and the laptop for tests that play with a real mpv. */
abstract class Screening {
  /**
   * Makes temporary folders in memory, where the kernel's sysfs is. On a busy disk, a write of the
   * brightness can block for many frames.
   */
  static final class InMemory implements TempDirFactory {
    @Override
    public Path createTempDirectory(AnnotatedElementContext element, ExtensionContext test)
        throws IOException {
      Path memory = Path.of("/dev/shm");
      return Files.isWritable(memory)
          ? Files.createTempDirectory(memory, "junit")
          : Files.createTempDirectory("junit");
    }
  }

  @TempDir static Path media;

  @TempDir(factory = InMemory.class)
  Path folder;

  Laptop laptop;
  private Desktop desktop;

  /**
   * Grey that turns white at 8 s, as MP4, TS and Matroska with a side file, and once without
   * metadata.
   */
  @BeforeAll
  static void makeFilms() throws IOException {
    Ffmpeg.run(
        "-f lavfi -i color=s=256x48:d=9,geq=lum='if(lt(T,8),60+X/4,235)':cb=128:cr=128 -c:v mpeg4 -q:v 1 -g 25 %",
        media.resolve("plain.mp4"));
    for (String name : List.of("plain.ts", "film.mkv")) {
      Ffmpeg.run(
          "-i % -c copy -bsf:v dump_extra %", media.resolve("plain.mp4"), media.resolve(name));
    }
    for (String type : List.of("mp4", "ts")) {
      try (GreenFile file = GreenMetadata.DEFAULT.open(media.resolve("plain." + type))) {
        file.mux(media.resolve("film." + type));
      }
    }
    Ffmpeg.run(
        "-i % -f lavfi -i sine=d=9 -c:v copy -c:a aac %",
        media.resolve("plain.mp4"), media.resolve("sound.mp4"));
    Ffmpeg.run("-ss 1.9 -i % -c copy %", media.resolve("sound.mp4"), media.resolve("cut.mp4"));
    Ffmpeg.run("-i % -c copy -live 1 %", media.resolve("plain.mp4"), media.resolve("endless.mkv"));
    for (String name : List.of("film.mkv", "endless.mkv", "cut.mp4")) {
      try (GreenFile file = GreenMetadata.DEFAULT.open(media.resolve(name))) {
        file.analyze(media.resolve(name + ".json"));
      }
    }
  }

  @BeforeEach
  void makeLaptop() {
    laptop = Laptop.in(folder);
  }

  Show play(List<String> films, String... options) throws Exception {
    // These play in real time. The test of the script stands for them in a quick run.
    Programs.onlyInFullRun();
    Path socket = folder.resolve("socket");
    Object[] words =
        Stream.of(
                Stream.of(laptop.sysfs()),
                films.stream().map(film -> film.contains("://") ? film : media.resolve(film)),
                Show.options(socket, options).stream())
            .flatMap(part -> part)
            .toArray();
    return new Show(laptop, Programs.java(List.of(), Show.class, words), socket);
  }

  /** Plays in a real window, on an X server of its own. */
  Show playInAWindow(String... options) throws Exception {
    Path socket = folder.resolve("socket");
    List<Object> words = new ArrayList<>(List.of(laptop.sysfs(), media.resolve("film.mp4")));
    words.addAll(Show.options(socket, Desktop.VIDEO_OUTPUT));
    words.addAll(List.of(options));
    return new Show(
        laptop, desktop().command(Programs.java(List.of(), Show.class, words.toArray())), socket);
  }

  Desktop desktop() throws IOException {
    if (desktop == null) {
      desktop = new Desktop(folder);
    }
    return desktop;
  }

  @AfterEach
  void endDesktop() {
    if (desktop != null) {
      desktop.close();
    }
  }

  Show play(String... options) throws Exception {
    return play(List.of("film.mp4"), options);
  }
}
