package org.greenmetadata.media3;

import androidx.media3.common.C;
import androidx.media3.exoplayer.trackselection.AdaptiveTrackSelection;
import androidx.media3.exoplayer.trackselection.ExoTrackSelection;
import java.util.function.DoubleSupplier;
import org.greenmetadata.streaming.StreamSelector;

/** What a DASH presentation may cost: the device's model, and the joules that are left. */
record Budget(StreamSelector selector, DoubleSupplier joules) {
  /** Returns a factory that puts adaptive video under this budget, and leaves the rest alone. */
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
