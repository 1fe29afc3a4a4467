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

/**
 * The base of tests that play in a real mpv. It provides short films and a simulated laptop's
 * sysfs.
 */
abstract class MpvTestBase {
  /**
   * Makes temporary folders in memory, as the real sysfs is. On a busy disk, a write of the
   * brightness could block for many frames.
   */
  static final class InMemoryFolders implements TempDirFactory {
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

  @TempDir(factory = InMemoryFolders.class)
  Path folder;

  Laptop laptop;
  private VirtualDesktop desktop;

  /**
   * Makes a grey ramp of 9 s that turns white at 8 s. {@code film.mp4} and {@code film.ts} hold
   * their metadata, {@code film.mkv}, {@code endless.mkv} and {@code cut.mp4} have side files, and
   * {@code plain.*} has no metadata.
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

  ObservedMpv play(List<String> films, String... options) throws Exception {
    // These tests play in real time, so a quick run has only RestoringTest's test of the script.
    Programs.onlyInFullRun();
    Path socket = folder.resolve("socket");
    Object[] words =
        Stream.of(
                Stream.of(laptop.sysfs()),
                films.stream().map(film -> film.contains("://") ? film : media.resolve(film)),
                ObservedMpv.options(socket, options).stream())
            .flatMap(part -> part)
            .toArray();
    return new ObservedMpv(laptop, Programs.java(List.of(), ObservedMpv.class, words), socket);
  }

  /** Plays in a real window, on an X server of its own. */
  ObservedMpv playInWindow(String... options) throws Exception {
    Path socket = folder.resolve("socket");
    List<Object> words = new ArrayList<>(List.of(laptop.sysfs(), media.resolve("film.mp4")));
    words.addAll(ObservedMpv.options(socket, VirtualDesktop.VIDEO_OUTPUT));
    words.addAll(List.of(options));
    return new ObservedMpv(
        laptop,
        desktop().command(Programs.java(List.of(), ObservedMpv.class, words.toArray())),
        socket);
  }

  /** Waits until two readings, a second apart, are equal, and returns that setting. */
  int awaitSteadyBrightness() throws InterruptedException {
    List<Integer> readings = new ArrayList<>(List.of(laptop.brightness()));
    for (int second = 0; second < 30; second++) {
      Thread.sleep(1000);
      int setting = laptop.brightness();
      if (setting == readings.get(second)) {
        return setting;
      }
      readings.add(setting);
    }
    throw new AssertionError("the brightness does not settle: " + readings);
  }

  VirtualDesktop desktop() throws IOException {
    if (desktop == null) {
      desktop = new VirtualDesktop(folder);
    }
    return desktop;
  }

  @AfterEach
  void endDesktop() {
    if (desktop != null) {
      desktop.close();
    }
  }

  ObservedMpv play(String... options) throws Exception {
    return play(List.of("film.mp4"), options);
  }
}
