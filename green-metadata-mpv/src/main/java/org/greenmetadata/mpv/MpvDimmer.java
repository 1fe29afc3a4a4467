package org.greenmetadata.mpv;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.greenmetadata.calibration.BrightnessMatching;
import org.greenmetadata.client.MetadataClient;
import org.greenmetadata.display.BrightnessResponse;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.player.Policy;
import org.greenmetadata.player.Reason;
import org.jspecify.annotations.Nullable;

/**
 * Dims a laptop's panel while mpv plays, and brightens the picture with mpv's contrast. Immutable;
 * each {@code with} method returns a copy.
 */
@SuppressWarnings("try") // A shutdown hook is opened only to be closed again.
public final class MpvDimmer {
  /** The real {@code /sys}, the default display and policy, and no messages. */
  public static final MpvDimmer DEFAULT =
      new MpvDimmer(
          Path.of("/sys"), null, DisplayProfile.DEFAULT, Policy.DEFAULT, message -> {}, null);

  private static final long ATTACH_NANOS = 3_000_000_000L;

  private static final int LEAST_STEPS_TO_MATCH = 16;

  /** How long a refused brightness is retried after mpv's end, while a shell waits for us. */
  private static final long PLAY_RESTORE_MICROS = 30_000_000;

  /** The same for the process that the script has started, for which nobody waits. */
  private static final long ATTACH_RESTORE_MICROS = 3_600_000_000L;

  final Path sysfs;
  final DisplayProfile display;
  final Policy policy;
  final Consumer<String> messages;
  final @Nullable URI service;
  private final @Nullable String backlight;

  private MpvDimmer(
      Path sysfs,
      @Nullable String backlight,
      DisplayProfile display,
      Policy policy,
      Consumer<String> messages,
      @Nullable URI service) {
    this.service = service;
    this.sysfs = sysfs;
    this.backlight = backlight;
    this.display = display;
    this.policy = policy;
    this.messages = messages;
  }

  /** Sets where the panel and the battery are, as {@link Panel#open} takes it. */
  public MpvDimmer withPanel(Path sysfs, @Nullable String backlight) {
    return new MpvDimmer(sysfs, backlight, display, policy, messages, service);
  }

  /** Sets the panel's model. Its steps are always the real panel's. */
  public MpvDimmer withDisplay(DisplayProfile display) {
    return new MpvDimmer(sysfs, backlight, display, policy, messages, service);
  }

  /** Sets the user's policy. Its contrast tier is not used. */
  public MpvDimmer withPolicy(Policy policy) {
    return new MpvDimmer(sysfs, backlight, display, policy, messages, service);
  }

  /** Takes lines for the user, on any thread. */
  public MpvDimmer withMessages(Consumer<String> messages) {
    return new MpvDimmer(sysfs, backlight, display, policy, messages, service);
  }

  /**
   * Names a backlight service to ask about films that have no metadata. It is sent a stream's
   * address or a file's name.
   *
   * @param service the address below which the service's routes lie
   * @return a copy that asks this service
   * @throws IllegalArgumentException unless it is an http or https address
   */
  public MpvDimmer withService(URI service) {
    // The client's builder checks the address, so that a bad one fails before any film plays.
    MetadataClient.builder().service(service);
    return new MpvDimmer(sysfs, backlight, display, policy, messages, service);
  }

  /**
   * Runs the mpv on the path until it ends. Once mpv has started, no fault of the dimming ends it:
   * the film plays on undimmed, and the fault goes to the messages.
   *
   * @param files the paths or addresses that mpv plays
   * @param mpvOptions mpv's own options
   * @return mpv's exit code
   * @throws IOException with one line for the user, if there is no mpv or no panel to set
   * @throws InterruptedException if the thread is interrupted, which also ends mpv
   */
  public int play(List<String> files, List<String> mpvOptions)
      throws IOException, InterruptedException {
    PanelHold panel = checkedPanel();
    if (MpvSandbox.ofCommand().isPresent()) {
      messages.accept(MpvSandbox.warning().orElseThrow());
    }
    try (MpvProcess mpv = new MpvProcess(files, mpvOptions)) {
      try (ShutdownHook unused =
          new ShutdownHook(
              () -> {
                close(panel);
                mpv.stop();
              })) {
        MpvConnection connection = mpv.connect();
        if (connection != null) {
          follow(connection, panel, PLAY_RESTORE_MICROS);
        } else if (mpv.isAlive()) {
          tellSilent(mpv.socket);
        }
        return mpv.waitFor();
      } catch (InterruptedException e) {
        mpv.stop();
        throw e;
      }
    }
  }

  /**
   * Follows an mpv that listens on a socket, until it ends. That mpv should run {@link MpvScript}.
   *
   * @param socket mpv's {@code input-ipc-server}
   * @throws IOException with one line for the user, if there is no panel to set
   * @throws InterruptedException if the thread is interrupted; mpv plays on undimmed
   */
  public void attach(Path socket) throws IOException, InterruptedException {
    PanelHold panel = checkedPanel();
    long deadline = System.nanoTime() + ATTACH_NANOS;
    try (ShutdownHook unused = new ShutdownHook(() -> close(panel))) {
      MpvConnection connection =
          MpvConnection.await(socket, () -> System.nanoTime() - deadline < 0);
      if (connection != null) {
        follow(connection, panel, ATTACH_RESTORE_MICROS);
      } else {
        tellSilent(socket);
      }
    }
  }

  /**
   * Lets the user find the panel's response by eye, in a full-screen mpv window. That takes about
   * two minutes, and starts with a warning that the screen will flash.
   *
   * @param mpvOptions mpv's own options, such as the screen to use
   * @return the table for {@link DisplayProfile.Builder#response}
   * @throws IOException with one line for the user, if there is no mpv or no panel to set, if the
   *     user gives up, or if the matches cannot be used
   * @throws InterruptedException if the thread is interrupted
   */
  public BrightnessResponse matchByEye(List<String> mpvOptions)
      throws IOException, InterruptedException {
    PanelHold panel = checkedPanel();
    Backlight device = panel.backlight;
    if (device.maximum() < LEAST_STEPS_TO_MATCH) {
      throw new IOException(
          device.folder() + ": its " + device.maximum() + " steps are too few to dim unseen");
    }
    if (AmbientBrightness.isOn(sysfs)) {
      throw new IOException(Objection.of(Reason.AUTOMATIC_BRIGHTNESS).text());
    }
    BrightnessMatching matching =
        new BrightnessMatching(device.maximum(), device.lowestSetting(), display.gamma());
    MpvProcess mpv =
        new MpvProcess(
            List.of(),
            Stream.concat(MatchingWindow.MPV_OPTIONS.stream(), mpvOptions.stream()).toList());
    Runnable end =
        () -> {
          close(panel);
          mpv.stop();
        };
    try (ShutdownHook unused = new ShutdownHook(end);
        MpvConnection connection = mpv.connect()) {
      if (connection == null) {
        throw new IOException("mpv has not opened a window to show the patch in");
      }
      return new MatchingWindow(connection, panel, matching).run();
    } finally {
      end.run();
    }
  }

  /**
   * Tries the panel, which shows whether it can be set and undoes what a killed process has left.
   */
  private PanelHold checkedPanel() throws IOException {
    Backlight device = Backlight.find(sysfs, backlight);
    try {
      new Panel(device, BrightnessWriter::of).close();
    } catch (PanelClaim.Taken forNow) {
      // Another player dims it, so it can be set.
    }
    device.warning().ifPresent(messages);
    return new PanelHold(device, BrightnessWriter::of);
  }

  private void follow(MpvConnection connection, PanelHold panel, long restoreMicros)
      throws InterruptedException {
    try (connection) {
      Session session = new Session(this, connection, panel);
      session.run();
      session.restore(restoreMicros);
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      messages.accept("the dimming has stopped, and the film plays on: " + e);
    } finally {
      close(panel);
    }
  }

  private void tellSilent(Path socket) {
    messages.accept(socket + ": mpv does not listen there, so nothing is dimmed");
  }

  private void close(PanelHold panel) {
    try {
      panel.close();
    } catch (IOException e) {
      messages.accept("the brightness cannot be put back: " + e.getMessage());
    }
  }
}
