package org.greenmetadata.demo;

import android.content.Context;
import android.content.Intent;
import android.content.IntentFilter;
import android.os.BatteryManager;

/** Reads the battery's current and voltage from Android, to measure what the phone draws. */
final class BatteryGauge {
  /**
   * One reading.
   *
   * @param current in microamperes or milliamperes and with either sign, as the maker chose; 0 if
   *     the phone reports none
   * @param volts the battery's voltage
   * @param plugged whether a charger is connected
   */
  record Reading(int current, double volts, boolean plugged) {}

  /** A lithium-ion cell's usual voltage, for a device that reports none, or only whole volts. */
  private static final double NOMINAL_VOLTS = 3.85;

  private BatteryGauge() {}

  static Reading read(Context context) {
    int current =
        context
            .getSystemService(BatteryManager.class)
            .getIntProperty(BatteryManager.BATTERY_PROPERTY_CURRENT_NOW);
    Intent state = context.registerReceiver(null, new IntentFilter(Intent.ACTION_BATTERY_CHANGED));
    int voltage = state == null ? 0 : state.getIntExtra(BatteryManager.EXTRA_VOLTAGE, 0);
    // The voltage should be in millivolts. Some makers give microvolts, and some whole volts.
    double volts =
        voltage > 100_000 ? voltage / 1e6 : voltage > 1000 ? voltage / 1e3 : NOMINAL_VOLTS;
    return new Reading(
        current == Integer.MIN_VALUE ? 0 : current,
        volts,
        state != null && state.getIntExtra(BatteryManager.EXTRA_PLUGGED, 0) != 0);
  }
}
