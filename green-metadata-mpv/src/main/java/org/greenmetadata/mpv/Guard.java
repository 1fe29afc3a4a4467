package org.greenmetadata.mpv;

import java.util.List;
import org.greenmetadata.internal.Text;

/** Tells the script inside mpv what to put back if this process is killed. */
final class Guard {
  private final MpvConnection mpv;
  private final Backlight backlight;
  private List<Number> armedWith = List.of();

  Guard(MpvConnection mpv, Backlight backlight) {
    this.mpv = mpv;
    this.backlight = backlight;
  }

  void arm(int userSetting, double userContrast) {
    List<Number> values = List.of(userSetting, userContrast);
    if (!values.equals(armedWith)) {
      armedWith = values;
      // Installed scripts of every release expect these four, in this order.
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
