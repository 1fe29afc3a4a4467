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
 * A laptop's backlight. The user's brightness is the full one, and closing the panel restores it.
 * So does the next opening, if the process is killed. Thread-safe.
 */
public final class Panel implements Closeable {
  private final PanelHold hold;
  private final UserBrightness user;
  private int written;

  Panel(Backlight backlight, PanelHold.Access access) throws IOException {
    hold = new PanelHold(backlight, access);
    written = hold.take();
    user = new UserBrightness(written, backlight.maximum());
    try {
      // Nothing changes, but a refusal shows now.
      hold.write(written, written);
    } catch (IOException e) {
      hold.release();
      throw e;
    }
  }

  /**
   * Opens a backlight.
   *
   * @param sysfs {@code /sys}, or a folder like it
   * @param name the device's name; null for that of the connected built-in panel
   * @return the panel, which no other player dims until it is closed
   * @throws IOException with one line for the user, if there is none or it cannot be set
   */
  public static Panel open(Path sysfs, @Nullable String name) throws IOException {
    return new Panel(Backlight.find(sysfs, name), BrightnessWriter::of);
  }

  /**
   * Fits a profile to this panel.
   *
   * @param profile any profile
   * @return a copy with this panel's steps, and with an exponent of 2.2 if the driver calls its
   *     scale non-linear and the profile's is 1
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

  /** {@return a line for the user if the driver dims by itself, which would add to our dimming} */
  public Optional<String> warning() {
    return backlight().warning();
  }

  /**
   * Sets the backlight. It never writes 0, which may switch the panel off.
   *
   * @param backlight 0 to 1, as a share of the user's setting
   * @throws IOException if the system refuses the setting
   */
  public synchronized void set(double backlight) throws IOException {
    Checks.real("the backlight", backlight, 0, 1);
    int full = userSetting();
    write(Math.min(full, Math.max(1, (int) Math.round(backlight * full))));
  }

  @Override
  public synchronized void close() throws IOException {
    try (hold) {
      write(userSetting());
      hold.release();
    }
  }

  Backlight backlight() {
    return hold.backlight;
  }

  /**
   * Returns the user's brightness in the device's units, after any change that the user has made.
   */
  synchronized int userSetting() {
    int present = hold.isHeld() ? backlight().read().orElse(written) : written;
    if (present != written && !backlight().isEcho(written, present)) {
      user.changed(written, present);
      written = present;
    }
    return user.get();
  }

  /** Writes a setting in the device's units, which may be above the user's. */
  synchronized void write(int setting) throws IOException {
    if (setting != written) {
      hold.write(setting, user.get());
      written = setting;
    }
  }
}
