package org.greenmetadata.mpv;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.greenmetadata.testing.Laptop;
import org.greenmetadata.testing.Programs;

/**
 * A real mpv that a dimmer in another process controls. The test observes it, and sends it
 * commands, as a second IPC client.
 */
public final class ObservedMpv implements AutoCloseable {
  /** The gain and the brightness setting at the moment when mpv reported a frame. */
  record Frame(String file, double seconds, double gain, int brightness) {}

  /** If the last option starts with this, it names the dimmer's service and does not go to mpv. */
  static final String SERVICE_OPTION = "--service=";

  final Process dimmer;
  final List<Frame> frames = new ArrayList<>();
  final List<Double> contrasts = new ArrayList<>();
  final List<Object> messages = new ArrayList<>();
  final MpvState state = new MpvState();
  final Path log;
  private final Laptop laptop;
  private final MpvConnection mpv;
  private final List<ProcessHandle> children;

  ObservedMpv(Laptop laptop, List<String> start, Path socket) throws Exception {
    Programs.need(Programs.onPath("mpv").isPresent(), "mpv");
    this.laptop = laptop;
    log = socket.resolveSibling("log");
    dimmer =
        new ProcessBuilder(start).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    mpv =
        Objects.requireNonNull(MpvConnection.await(socket, dimmer::isAlive), "mpv has not started");
    children = dimmer.descendants().toList();
    for (String name : List.of("contrast", "path", "time-pos")) {
      mpv.send("observe_property", 1, name);
    }
  }

  static List<String> options(Path socket, String... more) {
    return Stream.concat(
            Stream.of(
                "--no-config",
                "--really-quiet",
                "--vo=null",
                "--ao=null",
                "--fullscreen",
                "--keep-open=yes",
                "--input-ipc-server=" + socket),
            Stream.of(more))
        .toList();
  }

  /**
   * The dimmer's process. The first argument is the sysfs folder. The rest is a socket to attach
   * to, or films and mpv's options, or "by-eye" and mpv's options.
   */
  public static void main(String[] args) throws Exception {
    MpvDimmer dimmer =
        MpvDimmer.DEFAULT.withPanel(Path.of(args[0]), null).withMessages(System.out::println);
    List<String> words = new ArrayList<>(List.of(args).subList(1, args.length));
    String last = words.get(words.size() - 1);
    if (last.startsWith(SERVICE_OPTION)) {
      dimmer = dimmer.withService(URI.create(last.substring(SERVICE_OPTION.length())));
      words.remove(last);
    }
    if (words.get(0).equals("by-eye")) {
      System.out.println(dimmer.matchByEye(words.subList(1, words.size())).lightAt(0.5));
      return;
    }
    if (words.size() == 1) {
      dimmer.attach(Path.of(words.get(0)));
      return;
    }
    System.exit(
        dimmer.play(
            words.stream().filter(word -> !word.startsWith("--")).toList(),
            words.stream().filter(word -> word.startsWith("--")).toList()));
  }

  ProcessHandle mpvProcess() {
    return children.get(0);
  }

  void send(Object... command) {
    mpv.send(command);
  }

  double gain() {
    return 1 + state.number("contrast", 0) / 100;
  }

  double seconds() {
    return state.number("time-pos", -1);
  }

  /** Records mpv's events until the condition holds, and fails after a timeout. */
  void await(String what, BooleanSupplier condition) {
    Programs.await(
        what,
        () -> {
          try {
            mpv.poll(
                1,
                event -> {
                  state.put(event.name(), event.data());
                  if (event.kind().equals("client-message")) {
                    messages.add(event.data());
                  }
                  if (event.name().equals("contrast")) {
                    contrasts.add(state.number("contrast", 0));
                  }
                  if (event.name().equals("time-pos") && event.data() != null) {
                    frames.add(
                        new Frame(state.text("path"), seconds(), gain(), laptop.brightness()));
                  }
                });
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
          return condition.getAsBoolean();
        });
  }

  /** Returns what the window shows, once mpv has taken all commands so far. */
  BufferedImage screenshot() throws IOException {
    Path file = log.resolveSibling("window.png");
    messages.clear();
    send("screenshot-to-file", file.toString(), "window");
    send("script-message", "done");
    await("the screenshot", () -> messages.contains(List.of("done")));
    return ImageIO.read(file.toFile());
  }

  List<String> printedLines() {
    try {
      return Files.readAllLines(log);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  void awaitDimmerExit() {
    Programs.await("the dimmer's exit", () -> !dimmer.isAlive());
  }

  void awaitDimmed() {
    await("dimming", () -> laptop.brightness() < 700 && gain() > 1.05);
  }

  void awaitRestored() {
    await("the full brightness", () -> laptop.brightness() == 800 && gain() == 1);
  }

  @Override
  public void close() throws IOException {
    mpv.close();
    children.forEach(ProcessHandle::destroyForcibly);
    dimmer.destroy();
    try {
      awaitDimmerExit();
    } finally {
      dimmer.destroyForcibly();
    }
  }
}
