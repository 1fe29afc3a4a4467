package org.greenmetadata.mpv.internal;

import org.freedesktop.dbus.annotations.DBusInterfaceName;
import org.freedesktop.dbus.annotations.DBusMemberName;
import org.freedesktop.dbus.interfaces.DBusInterface;
import org.freedesktop.dbus.types.UInt32;

/**
 * The D-Bus interface of a systemd-logind session, reduced to the call that sets the brightness.
 */
@DBusInterfaceName("org.freedesktop.login1.Session")
public interface LoginSession extends DBusInterface {
  @DBusMemberName("SetBrightness")
  void setBrightness(String subsystem, String name, UInt32 brightness);
}
