package org.greenmetadata.mpv;

import java.io.IOException;
import java.nio.file.Path;
import org.freedesktop.dbus.connections.impl.DBusConnection;
import org.freedesktop.dbus.connections.impl.DBusConnectionBuilder;
import org.freedesktop.dbus.exceptions.DBusException;
import org.freedesktop.dbus.exceptions.DBusExecutionException;
import org.freedesktop.dbus.types.UInt32;
import org.greenmetadata.mpv.internal.LoginSession;

/**
 * Sets the brightness through systemd-logind on D-Bus. logind allows that to the user who is logged
 * in at the laptop, even without the right to write the sysfs file.
 */
final class LogindWriter implements BrightnessWriter {
  private final Path device;
  private final DBusConnection bus;
  private final LoginSession session;

  LogindWriter(Path device, String busAddress) throws IOException {
    this.device = device;
    try {
      bus =
          DBusConnectionBuilder.forAddress(busAddress)
              .withShared(false)
              .transportConfig()
              .withTimeout(500)
              .back()
              .build();
      session =
          bus.getRemoteObject(
              "org.freedesktop.login1", "/org/freedesktop/login1/session/auto", LoginSession.class);
    } catch (DBusException | RuntimeException e) {
      throw refusal(e);
    }
  }

  @Override
  public void write(int value) throws IOException {
    try {
      session.setBrightness("backlight", String.valueOf(device.getFileName()), new UInt32(value));
    } catch (DBusExecutionException e) {
      throw refusal(e);
    }
  }

  @Override
  public void close() {
    bus.disconnect();
  }

  private IOException refusal(Exception cause) {
    return new IOException(
        device.resolve("brightness")
            + ": it may not be written, and logind does not set it ("
            + cause.getMessage()
            + "); the group 'video' usually gives the right",
        cause);
  }
}
