package org.greenmetadata.mpv;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.stream.Stream;

/** A reading of a Linux laptop's batteries, combined as if they were one. Immutable. */
public final class Battery {
  /** The kernel gives microwatts, microvolts and so on. */
  private static final double MICRO = 1e-6;

  private final double percent;
  private final boolean discharging;
  private final OptionalDouble watts;
  private final OptionalDouble wattHours;

  private Battery(List<Path> batteries, boolean onMains) {
    // If any battery's capacity is unknown, all batteries get the same weight.
    boolean hasCapacities = batteries.stream().allMatch(battery -> fullWattHours(battery) > 0);
    double total =
        batteries.stream().mapToDouble(battery -> hasCapacities ? fullWattHours(battery) : 1).sum();
    percent =
        batteries.stream()
                .mapToDouble(
                    battery ->
                        percentOf(battery).orElse(0) * (hasCapacities ? fullWattHours(battery) : 1))
                .sum()
            / total;
    wattHours = hasCapacities ? OptionalDouble.of(total) : OptionalDouble.empty();
    List<Path> draining =
        batteries.stream()
            .filter(battery -> Sysfs.text(battery, "status").equals("Discharging"))
            .toList();
    discharging = !onMains && !draining.isEmpty();
    watts =
        draining.stream()
            .flatMapToDouble(
                battery ->
                    readOrMultiply(battery, "power_now", "current_now", "voltage_now").stream())
            .reduce(Double::sum);
  }

  /**
   * Reads the batteries now. Those of peripherals, such as a mouse, are left out.
   *
   * @param sysfs {@code /sys}, or a folder with the same layout
   * @return the reading, or empty if the computer has no readable battery
   */
  public static Optional<Battery> read(Path sysfs) {
    // Peripherals, such as a mouse, have the scope "Device".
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
    // A USB-C port is also "online" while it charges a phone, so only the type "Mains" counts here.
    // With a USB-C charger, the battery's own status decides.
    boolean onMains =
        supplies.stream()
            .anyMatch(
                supply ->
                    Sysfs.text(supply, "type").equals("Mains")
                        && Sysfs.number(supply, "online").orElse(0) > 0);
    return batteries.isEmpty() ? Optional.empty() : Optional.of(new Battery(batteries, onMains));
  }

  /** {@return the charge in per cent, 0 to 100, with each battery weighted by its capacity} */
  public double percent() {
    return Math.max(0, Math.min(100, percent));
  }

  /** {@return whether a battery is discharging and no mains adapter is online} */
  public boolean isDischarging() {
    return discharging;
  }

  /**
   * {@return the power in watts that is drawn from the batteries} It is empty if none is
   * discharging, or if the gauge does not report it.
   */
  public OptionalDouble watts() {
    return watts;
  }

  /**
   * {@return the energy of a full charge in watt-hours, or empty if a battery does not report it}
   */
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

  private static double fullWattHours(Path battery) {
    return readOrMultiply(
            battery,
            "energy_full",
            "charge_full",
            Sysfs.number(battery, "voltage_min_design").isPresent()
                ? "voltage_min_design"
                : "voltage_now")
        .orElse(0);
  }

  /**
   * Reads the attribute {@code direct} in watts or watt-hours. If that is missing, multiplies the
   * attributes {@code amperes} and {@code volts}. The sign is dropped, because some gauges count a
   * discharge as negative.
   */
  private static OptionalDouble readOrMultiply(
      Path battery, String direct, String amperes, String volts) {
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
