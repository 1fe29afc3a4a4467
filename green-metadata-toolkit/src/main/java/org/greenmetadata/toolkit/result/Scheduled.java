package org.greenmetadata.toolkit.result;

import java.util.List;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.schedule.BacklightSchedule;

/**
 * The result of writing a backlight file. Immutable.
 *
 * @param schedule the backlight changes in the file
 * @param frames the number of frames that the schedule covers
 */
public record Scheduled(BacklightSchedule schedule, long frames) {
  /**
   * Models what the schedule saves, as a mean over the frames.
   *
   * @param display gives the power at each backlight
   * @return the share of the display's power saved, 0 to 1
   */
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
