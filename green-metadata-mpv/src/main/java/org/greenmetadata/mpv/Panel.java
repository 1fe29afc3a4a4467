package org.greenmetadata.mpv;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.internal.Checks;
import org.greenmetadata.internal.Text;
import org.greenmetadata.internal.UserValue;
import org.jspecify.annotations.Nullable;

/**
 * A laptop's backlight. The user's brightness is the full one, and closing the panel restores it.
 * So does the next opening, if the process is killed. Thread-safe.
 */
public final class Panel implements Closeable {
  /** The kernel's order of preference. */
  private static final List<String> TYPES = List.of("firmware", "platform", "raw");

  /** Desktops step the brightness by up to a tenth of its range. */
  private static final double LARGEST_KEY_STEP = 0.11;

  private final Path device;
  private final int maximum;
  private final PanelClaim claim;
  private final BrightnessWriter writer;
  private final UserValue wanted;
  private int beforeOff;
  private int written;
  private boolean closed;

  private Panel(Path device, PanelClaim claim, BrightnessWriter writer, int maximum, int present) {
    this.device = device;
    this.claim = claim;
    this.writer = writer;
    this.maximum = maximum;
    this.wanted = new UserValue(present, Math.max(1, LARGEST_KEY_STEP * maximum));
    this.written = present;
  }

  /**
   * Opens a backlight below {@code /sys}, or a folder like it.
   *
   * @param name the device's name; null for the first by the kernel's order of types
   * @throws IOException with one line for the user, if there is none or it cannot be set
   */
  public static Panel open(Path sysfs, @Nullable String name) throws IOException {
    Path device = find(sysfs, name);
    return through(device, BrightnessWriter.of(device));
  }

  static Path find(Path sysfs, @Nullable String name) throws IOException {
    if (!System.getProperty("os.name").equals("Linux")) {
      throw new IOException(
          "the backlight can be set only on Linux, not on " + System.getProperty("os.name"));
    }
    List<Path> devices =
        Sysfs.devices(sysfs, "backlight").stream()
            .filter(
                device ->
                    Sysfs.number(device, "max_brightness").orElse(0) > 0
                        && Sysfs.number(device, "brightness").isPresent())
            .toList();
    return devices.stream()
        .filter(found -> name == null || name.equals(String.valueOf(found.getFileName())))
        .min(
            Comparator.comparingInt(
                found -> Math.floorMod(TYPES.indexOf(Sysfs.text(found, "type")), TYPES.size() + 1)))
        .orElseThrow(
            () ->
                new IOException(
                    sysfs.resolve("class/backlight")
                        + ": there is no backlight"
                        + (name == null
                            ? ""
                            : " "
                                + Text.quote(name)
                                + " among "
                                + devices.stream().map(Path::getFileName).toList())));
  }

  static Panel through(Path device, BrightnessWriter writer) throws IOException {
    PanelClaim claim = null;
    try {
      claim = new PanelClaim(device);
      int present = (int) Sysfs.number(device, "brightness").orElse(0);
      Panel panel =
          new Panel(
              device,
              claim,
              writer,
              (int) Sysfs.number(device, "max_brightness").orElse(1),
              present);
      panel.wanted.set(claim.leftBehind(present).orElse(present));
      // Also if nothing changes, to find out now whether it is allowed.
      panel.write(panel.known());
      return panel;
    } catch (IOException e) {
      writer.close();
      if (claim != null) {
        claim.close();
      }
      throw e;
    }
  }

  /** Returns a profile with this panel's steps, and its response unless the profile has one. */
  public synchronized DisplayProfile fitted(DisplayProfile profile) {
    return withResponse(device, profile).toBuilder()
        .steps(Math.max(1, Math.min(1_000_000, known())))
        .build();
  }

  static DisplayProfile withResponse(Path device, DisplayProfile profile) {
    boolean perceptual =
        profile.responseExponent() == 1 && Sysfs.text(device, "scale").equals("non-linear");
    return perceptual ? profile.toBuilder().responseExponent(2.2).build() : profile;
  }

  /** Returns a line for the user if the driver dims by itself, which would add to our dimming. */
  public Optional<String> warning() {
    return warningFor(device);
  }

  static Optional<String> warningFor(Path device) {
    return Sysfs.devices(device.resolve("../../..").normalize(), "drm").stream()
        .filter(connector -> Sysfs.number(connector, "amdgpu/panel_power_savings").orElse(0) > 0)
        .findFirst()
        .map(
            connector ->
                connector.resolve("amdgpu/panel_power_savings")
                    + ": warning: the driver's own dimming is on and adds to ours; write 0 to it");
  }

  /** Sets the backlight, 0 to 1, as a share of the user's brightness. */
  public synchronized void set(double backlight) throws IOException {
    setValue((int) Math.round(Checks.real("the backlight", backlight, 0, 1) * full()));
  }

  @Override
  public synchronized void close() throws IOException {
    if (!closed) {
      try (claim;
          writer) {
        setValue(full());
        claim.forget();
      } finally {
        closed = true;
      }
    }
  }

  Path device() {
    return device;
  }

  /**
   * Returns the user's brightness in the device's units, after any change that the user has made.
   */
  synchronized int full() {
    int present = closed ? written : (int) Sysfs.number(device, "brightness").orElse(written);
    if (present == written) {
      return known();
    }
    if (present == 0) {
      // From a dimmed value one key can switch the panel off, and the next has to undo that.
      beforeOff = known();
      wanted.set(0);
    } else if (written == 0 && present <= Math.max(1, LARGEST_KEY_STEP * maximum)) {
      wanted.set(Math.max(present, beforeOff));
    } else {
      wanted.changed(written, present);
      wanted.set(Math.max(1, Math.min(maximum, wanted.get())));
    }
    written = present;
    return known();
  }

  synchronized void setValue(int value) throws IOException {
    // 0 may switch the panel off.
    int safe = Math.min(known(), Math.max(1, value));
    if (!closed && safe != written) {
      write(safe);
    }
  }

  private int known() {
    return (int) wanted.get();
  }

  private void write(int value) throws IOException {
    claim.note(known(), written, value);
    writer.write(value);
    written = value;
  }
}
