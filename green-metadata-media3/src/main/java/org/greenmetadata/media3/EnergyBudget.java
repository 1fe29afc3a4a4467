package org.greenmetadata.media3;

import androidx.media3.common.C;
import androidx.media3.exoplayer.trackselection.AdaptiveTrackSelection;
import androidx.media3.exoplayer.trackselection.ExoTrackSelection;
import java.util.function.DoubleSupplier;
import org.greenmetadata.streaming.StreamSelector;

/**
 * The energy that playing a DASH presentation may use.
 *
 * @param selector plans each segment's rendition and the quality level of its dimming, for the
 *     device's power model
 * @param joules gives the energy that is left for the rest of the item
 */
record EnergyBudget(StreamSelector selector, DoubleSupplier joules) {
  /**
   * Returns a factory whose video selections follow this budget. Other tracks get Media3's usual
   * selection.
   */
  ExoTrackSelection.Factory selections() {
    ExoTrackSelection.Factory adaptive = new AdaptiveTrackSelection.Factory();
    return (definitions, meter, id, timeline) -> {
      ExoTrackSelection[] selections =
          adaptive.createTrackSelections(definitions, meter, id, timeline);
      for (int i = 0; i < selections.length; i++) {
        if (selections[i] != null && selections[i].getTrackGroup().type == C.TRACK_TYPE_VIDEO) {
          selections[i] = new BudgetSelection(selections[i], this);
        }
      }
      return selections;
    };
  }
}
