package org.greenmetadata.mpv;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** The laptop's battery, monitors and light sensor, as last read. Times are in microseconds. */
final class LaptopState {
  private static final long POLL_MICROS = 1_000_000;
  private static final long AMBIENT_POLL_MICROS = 10_000_000;

  private final Path sysfs;
  private Optional<Battery> battery = Optional.empty();
  private boolean onThePanel;
  private boolean automaticBrightness;
  private long nextPoll = Long.MIN_VALUE;
  private long nextAmbientPoll = Long.MIN_VALUE;

  LaptopState(Path sysfs) {
    this.sysfs = sysfs;
  }

  /** Makes the next poll read everything but the light sensor's setting. */
  void expire() {
    nextPoll = Long.MIN_VALUE;
  }

  /**
   * Reads the laptop again if that is due, and returns whether it was.
   *
   * @param displays the names of the displays that the player's window is on
   * @param mayWait whether there is time to start another program, which a ramp has not
   */
  boolean poll(List<?> displays, boolean mayWait, long now) throws InterruptedException {
    if (now < nextPoll) {
      return false;
    }
    nextPoll = now + POLL_MICROS;
    battery = Battery.read(sysfs);
    onThePanel = Connectors.isOnThePanel(displays.stream().map(String::valueOf).toList(), sysfs);
    if (mayWait && isOnBattery() && now >= nextAmbientPoll) {
      nextAmbientPoll = now + AMBIENT_POLL_MICROS;
      automaticBrightness = AmbientBrightness.isOn(sysfs);
    }
    return true;
  }

  double batteryPercent() {
    return battery.map(Battery::percent).orElse(100.0);
  }

  boolean isOnBattery() {
    return battery.filter(Battery::isDischarging).isPresent();
  }

  boolean showsOnThePanel() {
    return onThePanel;
  }

  boolean hasAutomaticBrightness() {
    return automaticBrightness;
  }
}
