package org.greenmetadata.mpv;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.stream.Stream;

/** What all of a laptop's batteries say together, at one moment. Immutable. */
public final class Battery {
  /** The kernel counts in millionths. */
  private static final double MICRO = 1e-6;

  private final double percent;
  private final boolean discharging;
  private final OptionalDouble watts;
  private final OptionalDouble wattHours;

  private Battery(List<Path> batteries, boolean onMains) {
    // Without their sizes the batteries count alike.
    boolean sized = batteries.stream().allMatch(battery -> sizeOf(battery) > 0);
    double total = batteries.stream().mapToDouble(battery -> sized ? sizeOf(battery) : 1).sum();
    percent =
        batteries.stream()
                .mapToDouble(
                    battery -> percentOf(battery).orElse(0) * (sized ? sizeOf(battery) : 1))
                .sum()
            / total;
    wattHours = sized ? OptionalDouble.of(total) : OptionalDouble.empty();
    List<Path> draining =
        batteries.stream()
            .filter(battery -> Sysfs.text(battery, "status").equals("Discharging"))
            .toList();
    discharging = !onMains && !draining.isEmpty();
    watts =
        draining.stream()
            .flatMapToDouble(
                battery -> product(battery, "power_now", "current_now", "voltage_now").stream())
            .reduce(Double::sum);
  }

  /** Reads the batteries below {@code /sys}, or a folder like it; nothing if there is none. */
  public static Optional<Battery> read(Path sysfs) {
    // A mouse has a battery too.
    List<Path> supplies =
        Sysfs.devices(sysfs, "power_supply").stream()
            .filter(supply -> !Sysfs.text(supply, "scope").equals("Device"))
            .toList();
    List<Path> batteries =
        supplies.stream()
            .filter(
                supply ->
                    Sysfs.text(supply, "type").equals("Battery")
                        && !Sysfs.text(supply, "present").equals("0")
                        && percentOf(supply).isPresent())
            .toList();
    // A USB-C port is also online while it feeds a phone, so there the battery's status decides.
    boolean onMains =
        supplies.stream()
            .anyMatch(
                supply ->
                    Sysfs.text(supply, "type").equals("Mains")
                        && Sysfs.number(supply, "online").orElse(0) > 0);
    return batteries.isEmpty() ? Optional.empty() : Optional.of(new Battery(batteries, onMains));
  }

  /** Returns the charge, 0 to 100, with each battery weighted by its size. */
  public double percent() {
    return Math.max(0, Math.min(100, percent));
  }

  /** Returns whether the laptop runs on its batteries. */
  public boolean isDischarging() {
    return discharging;
  }

  /** Returns the power that is drawn, if the gauge tells. */
  public OptionalDouble watts() {
    return watts;
  }

  /** Returns the energy of a full charge, if the gauge tells. */
  public OptionalDouble wattHours() {
    return wattHours;
  }

  private static OptionalDouble percentOf(Path battery) {
    OptionalLong capacity = Sysfs.number(battery, "capacity");
    if (capacity.isPresent()) {
      return OptionalDouble.of((double) capacity.getAsLong());
    }
    return Stream.of("energy", "charge")
        .filter(unit -> Sysfs.number(battery, unit + "_full").orElse(0) > 0)
        .mapToDouble(
            unit ->
                100.0
                    * Sysfs.number(battery, unit + "_now").orElse(0)
                    / Sysfs.number(battery, unit + "_full").orElse(1))
        .findFirst();
  }

  private static double sizeOf(Path battery) {
    return product(
            battery,
            "energy_full",
            "charge_full",
            Sysfs.number(battery, "voltage_min_design").isPresent()
                ? "voltage_min_design"
                : "voltage_now")
        .orElse(0);
  }

  /**
   * Reads a value in watts or watt-hours, or else makes it from amperes or ampere-hours and volts.
   * Some gauges count a discharge as negative.
   */
  private static OptionalDouble product(Path battery, String direct, String amperes, String volts) {
    OptionalLong value = Sysfs.number(battery, direct);
    if (value.isPresent()) {
      return OptionalDouble.of(Math.abs(value.getAsLong() * MICRO));
    }
    OptionalLong current = Sysfs.number(battery, amperes);
    OptionalLong voltage = Sysfs.number(battery, volts);
    return current.isPresent() && voltage.isPresent()
        ? OptionalDouble.of(Math.abs(current.getAsLong() * MICRO * voltage.getAsLong() * MICRO))
        : OptionalDouble.empty();
  }
}
