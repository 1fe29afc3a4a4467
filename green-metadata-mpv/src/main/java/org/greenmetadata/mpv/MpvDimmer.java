package org.greenmetadata.mpv;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.player.Policy;
import org.jspecify.annotations.Nullable;

/**
 * Dims a laptop's panel while mpv plays, and brightens the picture with mpv's contrast. Immutable;
 * each {@code with} method returns a copy.
 */
public final class MpvDimmer {
  /** The real {@code /sys}, the default display and policy, and no messages. */
  public static final MpvDimmer DEFAULT =
      new MpvDimmer(Path.of("/sys"), null, DisplayProfile.DEFAULT, Policy.DEFAULT, message -> {});

  private static final String SOCKET_OPTION = "--input-ipc-server=";
  private static final long ATTACH_NANOS = 3_000_000_000L;

  final Path sysfs;
  final DisplayProfile display;
  final Policy policy;
  final Consumer<String> messages;
  private final @Nullable String backlight;

  private MpvDimmer(
      Path sysfs,
      @Nullable String backlight,
      DisplayProfile display,
      Policy policy,
      Consumer<String> messages) {
    this.sysfs = sysfs;
    this.backlight = backlight;
    this.display = display;
    this.policy = policy;
    this.messages = messages;
  }

  /** Sets where the panel and the battery are, as {@link Panel#open} takes it. */
  public MpvDimmer withPanel(Path sysfs, @Nullable String backlight) {
    return new MpvDimmer(sysfs, backlight, display, policy, messages);
  }

  /** Sets the panel's model. Its steps are always the real panel's. */
  public MpvDimmer withDisplay(DisplayProfile display) {
    return new MpvDimmer(sysfs, backlight, display, policy, messages);
  }

  /** Sets the user's policy. Its contrast tier is not used. */
  public MpvDimmer withPolicy(Policy policy) {
    return new MpvDimmer(sysfs, backlight, display, policy, messages);
  }

  /** Takes lines for the user, on any thread. */
  public MpvDimmer withMessages(Consumer<String> messages) {
    return new MpvDimmer(sysfs, backlight, display, policy, messages);
  }

  /**
   * Runs the mpv on the path until it ends, and returns its exit code.
   *
   * @throws IOException with one line for the user, if there is no mpv or no panel to set
   */
  public int play(List<String> files, List<String> mpvOptions)
      throws IOException, InterruptedException {
    try (PanelHold panel = new PanelHold(sysfs, backlight)) {
      PlayFolder folder = new PlayFolder();
      try {
        // mpv has one socket, but takes any number of clients on it.
        Path socket =
            mpvOptions.stream()
                .filter(option -> option.startsWith(SOCKET_OPTION) && !option.equals(SOCKET_OPTION))
                .map(option -> Path.of(option.substring(SOCKET_OPTION.length())))
                .reduce(folder.socket, (earlier, later) -> later);
        List<String> command = new ArrayList<>(List.of("mpv"));
        command.addAll(mpvOptions);
        command.addAll(
            List.of(
                SOCKET_OPTION + socket,
                "--scripts-append=" + folder.script,
                "--script-opts-append=greenmeta-managed=yes",
                "--"));
        command.addAll(files);
        Process mpv = start(command);
        Runnable stop =
            () -> {
              mpv.destroy();
              folder.delete();
            };
        try {
          if (!follow(socket, mpv::isAlive, panel, stop) && mpv.isAlive()) {
            tellSilent(socket);
          }
          return mpv.waitFor();
        } finally {
          mpv.destroy();
        }
      } finally {
        folder.delete();
      }
    }
  }

  /**
   * Follows an mpv that listens on a socket, until it ends. That mpv should run {@link MpvScript}.
   */
  public void attach(Path socket) throws IOException, InterruptedException {
    try (PanelHold panel = new PanelHold(sysfs, backlight)) {
      long deadline = System.nanoTime() + ATTACH_NANOS;
      if (!follow(socket, () -> System.nanoTime() - deadline < 0, panel, () -> {})) {
        tellSilent(socket);
      }
    }
  }

  private static Process start(List<String> command) throws IOException {
    try {
      return new ProcessBuilder(command).inheritIO().start();
    } catch (IOException e) {
      throw new IOException("mpv cannot be started; install it, and put it on the path", e);
    }
  }

  private void tellSilent(Path socket) {
    messages.accept(socket + ": mpv does not listen there, so nothing is dimmed");
  }

  /** Returns false if mpv never listened. */
  private boolean follow(Path socket, BooleanSupplier running, PanelHold panel, Runnable onSignal)
      throws IOException, InterruptedException {
    Panel.warningFor(panel.device).ifPresent(messages);
    Thread hook =
        new Thread(
            () -> {
              restore(panel);
              onSignal.run();
            });
    Runtime.getRuntime().addShutdownHook(hook);
    try (MpvConnection mpv = MpvConnection.await(socket, running)) {
      if (mpv != null) {
        new Session(this, mpv, panel).run();
      }
      return mpv != null;
    } finally {
      restore(panel);
      try {
        Runtime.getRuntime().removeShutdownHook(hook);
      } catch (IllegalStateException shuttingDown) {
        hook.join();
      }
    }
  }

  private void restore(PanelHold panel) {
    try {
      panel.close();
    } catch (IOException e) {
      messages.accept("the brightness cannot be put back: " + e.getMessage());
    }
  }
}
