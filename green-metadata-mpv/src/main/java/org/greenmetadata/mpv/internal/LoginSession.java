package org.greenmetadata.mpv.internal;

import org.freedesktop.dbus.annotations.DBusInterfaceName;
import org.freedesktop.dbus.annotations.DBusMemberName;
import org.freedesktop.dbus.interfaces.DBusInterface;
import org.freedesktop.dbus.types.UInt32;

/** The one call of logind that lets a desktop's user set the brightness. */
@DBusInterfaceName("org.freedesktop.login1.Session")
public interface LoginSession extends DBusInterface {
  @DBusMemberName("SetBrightness")
  void setBrightness(String subsystem, String name, UInt32 brightness);
}
