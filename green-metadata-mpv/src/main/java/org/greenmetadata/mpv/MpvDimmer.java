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
 * Dims a Linux laptop's panel while mpv plays, and brightens the picture to match with mpv's
 * contrast. Start from {@link #DEFAULT}, and call {@link #play} to run mpv or {@link #attach} to
 * follow one that is running.
 *
 * <p>The panel is dimmed only while the laptop is on battery and mpv is in full screen on the
 * built-in panel. The user's brightness is restored when the call returns or the JVM shuts down.
 *
 * <p>Immutable; each {@code with} method returns a copy.
 */
@SuppressWarnings("try") // A shutdown hook is opened only to be closed again.
public final class MpvDimmer {
  /**
   * A dimmer with the real {@code /sys}, the default display and policy, no service and no
   * messages.
   */
  public static final MpvDimmer DEFAULT =
      new MpvDimmer(
          Path.of("/sys"), null, DisplayProfile.DEFAULT, Policy.DEFAULT, message -> {}, null);

  private static final long ATTACH_TIMEOUT_NANOS = 3_000_000_000L;

  private static final int MIN_STEPS_TO_MATCH_BY_EYE = 16;

  /**
   * How long {@link #play} retries a refused restoring of the brightness after mpv has ended. It is
   * short, because the user's shell waits for this process.
   */
  private static final long PLAY_RESTORE_MICROS = 30_000_000;

  /** The same limit for {@link #attach}, which {@code greenmeta.lua} runs in the background. */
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

  /**
   * Sets where the backlight and the battery are found.
   *
   * @param sysfs {@code /sys}, or a folder with the same layout
   * @param backlight a device's name in {@code class/backlight}, or null for the built-in panel's
   * @return a copy that uses this panel
   */
  public MpvDimmer withPanel(Path sysfs, @Nullable String backlight) {
    return new MpvDimmer(sysfs, backlight, display, policy, messages, service);
  }

  /**
   * Sets the model of the panel's light and power.
   *
   * @param display the profile; its number of steps is ignored in favour of the real panel's
   * @return a copy that uses this profile
   */
  public MpvDimmer withDisplay(DisplayProfile display) {
    return new MpvDimmer(sysfs, backlight, display, policy, messages, service);
  }

  /**
   * Sets the quality that the user wants at each battery level.
   *
   * @param policy the policy; its contrast window is not used, because mpv applies no offset
   * @return a copy that uses this policy
   */
  public MpvDimmer withPolicy(Policy policy) {
    return new MpvDimmer(sysfs, backlight, display, policy, messages, service);
  }

  /**
   * Sets where warnings, faults and the reasons for not dimming go.
   *
   * @param messages receives one line for the user at a time, on any thread
   * @return a copy that reports there
   */
  public MpvDimmer withMessages(Consumer<String> messages) {
    return new MpvDimmer(sysfs, backlight, display, policy, messages, service);
  }

  /**
   * Names a backlight service ({@code greenmeta serve}) to ask about films that have no metadata.
   * The service is sent a stream's address or a file's name.
   *
   * @param service the address below which the service's routes lie
   * @return a copy that asks this service
   * @throws IllegalArgumentException if the address is not an http or https address
   */
  public MpvDimmer withService(URI service) {
    // The client's builder checks the address, so that a bad one fails before any film plays.
    MetadataClient.builder().service(service);
    return new MpvDimmer(sysfs, backlight, display, policy, messages, service);
  }

  /**
   * Runs the {@code mpv} on the {@code PATH}, and dims until it ends. Once mpv has started, a fault
   * in the dimming does not stop it: the film plays on undimmed, and the fault goes to the
   * {@linkplain #withMessages messages}.
   *
   * @param files the paths or addresses that mpv plays
   * @param mpvOptions mpv's own options, such as {@code --fullscreen}
   * @return mpv's exit code
   * @throws IOException with one line for the user, if mpv cannot be started or there is no
   *     backlight that can be set
   * @throws InterruptedException if the thread is interrupted, which also ends mpv
   */
  public int play(List<String> files, List<String> mpvOptions)
      throws IOException, InterruptedException {
    BacklightLease lease = checkedLease();
    if (MpvSandbox.kindOnPath().isPresent()) {
      messages.accept(MpvSandbox.warning().orElseThrow());
    }
    try (MpvProcess mpv = new MpvProcess(files, mpvOptions)) {
      try (ShutdownHook unused =
          new ShutdownHook(
              () -> {
                close(lease);
                mpv.stop();
              })) {
        MpvConnection connection = mpv.connect();
        if (connection != null) {
          follow(connection, lease, PLAY_RESTORE_MICROS);
        } else if (mpv.isAlive()) {
          reportNotListening(mpv.socket);
        }
        return mpv.waitFor();
      } catch (InterruptedException e) {
        mpv.stop();
        throw e;
      }
    }
  }

  /**
   * Dims for an mpv that is already running, until that mpv ends. It should have {@link MpvScript}
   * installed, which provides the keys and restores the panel if this process is killed. If mpv
   * does not listen within three seconds, this method says so in a message and returns.
   *
   * @param socket the path in mpv's {@code input-ipc-server}
   * @throws IOException with one line for the user, if there is no backlight that can be set
   * @throws InterruptedException if the thread is interrupted; mpv plays on undimmed
   */
  public void attach(Path socket) throws IOException, InterruptedException {
    BacklightLease lease = checkedLease();
    long deadline = System.nanoTime() + ATTACH_TIMEOUT_NANOS;
    try (ShutdownHook unused = new ShutdownHook(() -> close(lease))) {
      MpvConnection connection =
          MpvConnection.await(socket, () -> System.nanoTime() - deadline < 0);
      if (connection != null) {
        follow(connection, lease, ATTACH_RESTORE_MICROS);
      } else {
        reportNotListening(socket);
      }
    }
  }

  /**
   * Lets the user measure by eye how the panel's light follows its setting, in a full-screen mpv
   * window. That takes about two minutes, and starts with a warning that the screen will flash.
   *
   * @param mpvOptions mpv's own options, such as the screen to use
   * @return the response, for {@link DisplayProfile.Builder#response}
   * @throws IOException with one line for the user, if mpv cannot be started, if there is no
   *     backlight that can be set or it has under 16 steps, if automatic brightness is on, if the
   *     user gives up, or if the matches contradict each other
   * @throws InterruptedException if the thread is interrupted
   */
  public BrightnessResponse matchByEye(List<String> mpvOptions)
      throws IOException, InterruptedException {
    BacklightLease lease = checkedLease();
    Backlight device = lease.backlight;
    if (device.maximum() < MIN_STEPS_TO_MATCH_BY_EYE) {
      throw new IOException(
          device.folder() + ": its " + device.maximum() + " steps are too few to dim unseen");
    }
    if (GnomeAutoBrightness.isOn(sysfs)) {
      throw new IOException(ExplainedReason.of(Reason.AUTOMATIC_BRIGHTNESS).text());
    }
    BrightnessMatching matching =
        new BrightnessMatching(device.maximum(), device.lowestSetting(), display.gamma());
    MpvProcess mpv =
        new MpvProcess(
            List.of(),
            Stream.concat(MatchingWindow.MPV_OPTIONS.stream(), mpvOptions.stream()).toList());
    Runnable end =
        () -> {
          close(lease);
          mpv.stop();
        };
    try (ShutdownHook unused = new ShutdownHook(end);
        MpvConnection connection = mpv.connect()) {
      if (connection == null) {
        throw new IOException("mpv has not opened a window to show the patch in");
      }
      return new MatchingWindow(connection, lease, matching).run();
    } finally {
      end.run();
    }
  }

  /**
   * Returns a lease that is not yet taken, after opening the panel once. The opening shows early
   * whether the backlight can be set, and restores a brightness that a killed process has left
   * dimmed.
   */
  private BacklightLease checkedLease() throws IOException {
    Backlight device = Backlight.find(sysfs, backlight);
    try {
      new Panel(device, BrightnessWriter::of).close();
    } catch (BacklightLockFile.AlreadyLockedException inUse) {
      // Another player is dimming the backlight, which shows that it can be set.
    }
    device.warning().ifPresent(messages);
    return new BacklightLease(device, BrightnessWriter::of);
  }

  private void follow(MpvConnection connection, BacklightLease lease, long restoreMicros)
      throws InterruptedException {
    try (connection) {
      DimmingSession session = new DimmingSession(this, connection, lease);
      session.run();
      session.restore(restoreMicros);
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      messages.accept("the dimming has stopped, and the film plays on: " + e);
    } finally {
      close(lease);
    }
  }

  private void reportNotListening(Path socket) {
    messages.accept(socket + ": mpv does not listen there, so nothing is dimmed");
  }

  private void close(BacklightLease lease) {
    try {
      lease.close();
    } catch (IOException e) {
      messages.accept("the brightness cannot be put back: " + e.getMessage());
    }
  }
}
