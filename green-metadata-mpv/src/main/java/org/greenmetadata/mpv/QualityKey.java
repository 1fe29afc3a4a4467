package org.greenmetadata.mpv;

import java.util.List;
import java.util.OptionalInt;
import org.greenmetadata.OperatingPoint;
import org.greenmetadata.Timeline;
import org.greenmetadata.player.DimmingController;
import org.jspecify.annotations.Nullable;

/**
 * The state of the Alt+g key. Each press selects the next quality level, from lossless to the
 * film's last, and one more lets the battery choose again.
 */
final class QualityKey {
  private static final int BY_BATTERY = -1;

  private final DimmingController controller;
  private int level = BY_BATTERY;

  QualityKey(DimmingController controller) {
    this.controller = controller;
  }

  void press(@Nullable Timeline timeline) {
    int levels = timeline == null ? 0 : timeline.samples().get(0).sets().get(0).levelCount();
    level = level < levels ? level + 1 : BY_BATTERY;
    if (level == BY_BATTERY) {
      controller.followBattery();
    } else {
      controller.setLevel(level);
    }
  }

  /** Returns the present quality in a few words. */
  String describe(@Nullable Timeline timeline) {
    OptionalInt psnr = controller.targetPsnr();
    if (level == 0 || psnr.orElse(0) == OperatingPoint.LOSSLESS) {
      return level == 0 ? "level 0, lossless" : "lossless";
    }
    if (level == BY_BATTERY) {
      return psnr.orElse(0) + " dB";
    }
    List<Integer> targets = timeline == null ? List.of() : timeline.format().targets();
    return "level "
        + level
        + (level <= targets.size() ? ", " + targets.get(level - 1) + " dB" : "");
  }
}
