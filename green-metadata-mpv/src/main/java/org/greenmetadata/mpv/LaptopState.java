package org.greenmetadata.mpv;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * Polls the laptop's battery, monitors and automatic brightness, and keeps the last readings. Times
 * are in microseconds.
 */
final class LaptopState {
  private static final long POLL_MICROS = 1_000_000;
  private static final long AUTO_BRIGHTNESS_POLL_MICROS = 10_000_000;

  private final Path sysfs;
  private Optional<Battery> battery = Optional.empty();
  private boolean onBuiltInPanel;
  private boolean automaticBrightness;
  private long nextPoll = Long.MIN_VALUE;
  private long nextAutoBrightnessPoll = Long.MIN_VALUE;

  LaptopState(Path sysfs) {
    this.sysfs = sysfs;
  }

  /**
   * Makes the next {@link #poll} read the battery and the monitors, even if they are not yet due.
   */
  void expire() {
    nextPoll = Long.MIN_VALUE;
  }

  /**
   * Takes new readings if they are due, and returns whether they were.
   *
   * @param displays the names of the displays that the player's window is on
   * @param mayBlock whether there is time to run {@code gsettings}, which would hold up a ramp
   */
  boolean poll(List<?> displays, boolean mayBlock, long now) throws InterruptedException {
    if (now < nextPoll) {
      return false;
    }
    nextPoll = now + POLL_MICROS;
    battery = Battery.read(sysfs);
    onBuiltInPanel =
        Connectors.isOnBuiltInPanel(displays.stream().map(String::valueOf).toList(), sysfs);
    if (mayBlock && isOnBattery() && now >= nextAutoBrightnessPoll) {
      nextAutoBrightnessPoll = now + AUTO_BRIGHTNESS_POLL_MICROS;
      automaticBrightness = GnomeAutoBrightness.isOn(sysfs);
    }
    return true;
  }

  double batteryPercent() {
    return battery.map(Battery::percent).orElse(100.0);
  }

  boolean isOnBattery() {
    return battery.filter(Battery::isDischarging).isPresent();
  }

  boolean isOnBuiltInPanel() {
    return onBuiltInPanel;
  }

  boolean hasAutomaticBrightness() {
    return automaticBrightness;
  }
}
