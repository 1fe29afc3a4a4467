package org.greenmetadata.mpv;

import java.util.List;
import org.greenmetadata.internal.Text;

/**
 * Sends the user's brightness and contrast to our script inside mpv ({@code greenmeta.lua}). While
 * the guard is armed, the script restores both if this process is killed.
 */
final class CrashGuard {
  private final MpvConnection mpv;
  private final Backlight backlight;
  private List<Number> armedWith = List.of();

  CrashGuard(MpvConnection mpv, Backlight backlight) {
    this.mpv = mpv;
    this.backlight = backlight;
  }

  void arm(int userSetting, double userContrast) {
    List<Number> values = List.of(userSetting, userContrast);
    if (!values.equals(armedWith)) {
      armedWith = values;
      // The installed scripts of every release expect these four arguments, in this order.
      mpv.send(
          "script-message",
          "greenmeta-guard",
          Long.toString(ProcessHandle.current().pid()),
          backlight.folder().toAbsolutePath().toString(),
          Integer.toString(userSetting),
          Text.number(userContrast));
    }
  }

  void disarm() {
    if (!armedWith.isEmpty()) {
      armedWith = List.of();
      mpv.send("script-message", "greenmeta-guard");
    }
  }
}
