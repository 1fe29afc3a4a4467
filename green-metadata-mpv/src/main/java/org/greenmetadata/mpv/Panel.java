package org.greenmetadata.mpv;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.internal.Checks;
import org.greenmetadata.internal.UserBrightness;
import org.jspecify.annotations.Nullable;

/**
 * A Linux laptop's backlight, for a player that does its own dimming. Levels are shares of the
 * brightness that the user has set, and follow the user's changes of it.
 *
 * <p>Only one panel can be open for a backlight, across all of the user's processes. Closing it
 * restores the user's brightness. If the process is killed, the next {@link #open} restores it.
 * Thread-safe.
 */
public final class Panel implements Closeable {
  private final BacklightLease lease;
  private final UserBrightness user;
  private int written;

  Panel(Backlight backlight, BacklightLease.WriterFactory writers) throws IOException {
    lease = new BacklightLease(backlight, writers);
    written = lease.take();
    user = new UserBrightness(written, backlight.maximum());
    try {
      // Writing the current setting changes nothing, but reveals a missing permission at once.
      lease.write(written, written);
    } catch (IOException e) {
      lease.release();
      throw e;
    }
  }

  /**
   * Opens a backlight. If this user may not write its sysfs file, it is set through systemd-logind.
   *
   * @param sysfs {@code /sys}, or a folder with the same layout
   * @param name a device's name in {@code class/backlight}, or null for the built-in panel's
   * @return the panel, which no other player dims until it is closed
   * @throws IOException with one line for the user, if this is not Linux, if there is no such
   *     backlight, if it cannot be set, or if another player is dimming it
   */
  public static Panel open(Path sysfs, @Nullable String name) throws IOException {
    return new Panel(Backlight.find(sysfs, name), BrightnessWriter::of);
  }

  /**
   * Adapts a profile to this panel.
   *
   * @param profile any profile
   * @return a copy with as many steps as lie below the user's setting. If the driver calls its
   *     scale non-linear and the profile's response exponent is 1, the copy's exponent is 2.2.
   */
  public synchronized DisplayProfile fitted(DisplayProfile profile) {
    boolean perceptual =
        profile.responseExponent() == 1
            && Sysfs.text(backlight().folder(), "scale").equals("non-linear");
    return profile.toBuilder()
        .responseExponent(
            perceptual ? DriverResponse.PERCEPTUAL_EXPONENT : profile.responseExponent())
        .steps(Math.max(1, Math.min(1_000_000, user.get())))
        .build();
  }

  /**
   * {@return a line for the user if the driver dims by itself, which would add to the player's
   * dimming; otherwise empty}
   */
  public Optional<String> warning() {
    return backlight().warning();
  }

  /**
   * Sets the backlight. It never dims to the setting 0, which may switch the panel off. After
   * {@link #close} it has no effect.
   *
   * @param backlight 0 to 1, as a share of the user's setting
   * @throws IOException if the system refuses the setting
   * @throws IllegalArgumentException if the share is out of range
   */
  public synchronized void set(double backlight) throws IOException {
    Checks.real("the backlight", backlight, 0, 1);
    int full = userSetting();
    write(Math.min(full, Math.max(1, (int) Math.round(backlight * full))));
  }

  /**
   * Restores the user's brightness, and lets other players dim. Closing again has no effect.
   *
   * @throws IOException if the system refuses the setting
   */
  @Override
  public synchronized void close() throws IOException {
    try (lease) {
      write(userSetting());
      lease.release();
    }
  }

  Backlight backlight() {
    return lease.backlight;
  }

  /**
   * Returns the user's brightness in the device's units, after any change that the user has made.
   */
  synchronized int userSetting() {
    int present = lease.isHeld() ? backlight().read().orElse(written) : written;
    if (present != written && !backlight().isEcho(written, present)) {
      user.changed(written, present);
      written = present;
    }
    return user.get();
  }

  /** Writes a setting in the device's units, which may be above the user's. */
  synchronized void write(int setting) throws IOException {
    if (setting != written) {
      lease.write(setting, user.get());
      written = setting;
    }
  }
}
