package org.greenmetadata.toolkit.result;

import java.util.List;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.schedule.BacklightSchedule;

/**
 * A backlight file that was written. Immutable.
 *
 * @param schedule its content
 * @param frames the number of frames that it covers
 */
public record Scheduled(BacklightSchedule schedule, long frames) {
  /** Returns the share of a display's power that it saves, 0 to 1, as a mean over the frames. */
  public double saving(DisplayProfile display) {
    List<BacklightSchedule.Change> changes = schedule.changes();
    double sum = 0;
    for (int i = 0; i < changes.size(); i++) {
      long end = i + 1 < changes.size() ? changes.get(i + 1).frame() : frames;
      sum +=
          display.power().milliwatts(changes.get(i).backlight()) * (end - changes.get(i).frame());
    }
    return display.saving(sum / frames);
  }
}
