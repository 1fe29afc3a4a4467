package org.greenmetadata.demo;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.greenmetadata.calibration.PowerFit;
import org.greenmetadata.calibration.PowerFit.Point;

/**
 * Works out what dimming saves, from the battery's current while plain and dimmed playback take
 * turns. It has no clock: times are seconds since the first turn began.
 */
final class SavingMeasurement {
  /** Long enough for a gauge that averages to settle, so that its lag is not taken for a saving. */
  static final int TURN_SECONDS = 60;

  static final int TURNS = 10;

  /**
   * A turn's first seconds are left out, since starting a player and ramping the backlight are not
   * typical of a film.
   */
  private static final double START_UP_SECONDS = 4;

  /**
   * The fit is repeated with each of this many blocks of turns left out. The scatter of the results
   * shows slow noise, such as other apps.
   */
  private static final int BLOCKS = 5;

  /**
   * A saving counts if it exceeds this many standard errors. With five blocks, noise alone does so
   * about one time in 25.
   */
  private static final double SIGNIFICANT_ERRORS = 3;

  /**
   * No phone plays video on under 20 mA or over 20 A, so a reading above this is in microamperes.
   */
  private static final double MOST_MILLIAMPERES = 20_000;

  /**
   * What dimmed playback saves over plain playback.
   *
   * @param milliwatts the net saving, which is negative for a loss
   * @param errorMilliwatts its standard error
   * @param plainMilliwatts what the whole device draws in plain playback
   */
  record Saving(double milliwatts, double errorMilliwatts, double plainMilliwatts) {
    boolean isLostInNoise() {
      return Math.abs(milliwatts) <= SIGNIFICANT_ERRORS * errorMilliwatts;
    }

    String describe() {
      String verdict =
          isLostInNoise()
              ? "The difference is lost in noise. The net saving came out as %.0f ± %.0f mW"
              : milliwatts > 0
                  ? "Dimming saves a net %.0f ± %.0f mW"
                  : "Dimming is a loss here. It costs a net %.0f ± %.0f mW";
      return String.format(
          Locale.ROOT,
          verdict + ", where plain playback draws %.0f mW.",
          isLostInNoise() ? milliwatts : Math.abs(milliwatts),
          errorMilliwatts,
          plainMilliwatts);
    }
  }

  /** Current times voltage, in the gauge's own unit and sign, for each update of the gauge. */
  private final List<Point> updates = new ArrayList<>();

  private final List<Double> currents = new ArrayList<>();

  static boolean isDimmed(int turn) {
    return turn % 2 == 1;
  }

  /**
   * Takes a reading, unless its current equals the last one: then the gauge has not updated yet.
   */
  void add(double seconds, BatteryGauge.Reading reading) {
    if (currents.isEmpty() || currents.get(currents.size() - 1) != reading.current()) {
      currents.add((double) reading.current());
      updates.add(new Point(seconds, reading.current() * reading.volts()));
    }
  }

  /** Returns whether the gauge has changed about twice in each turn so far. */
  boolean gaugeUpdatesOftenEnough(double seconds) {
    return updates.size() >= 2 * (int) (seconds / TURN_SECONDS) - 1;
  }

  /** Fits the readings of all turns, which takes a second or so. */
  Saving saving() {
    // The battery discharges throughout, so the usual current gives both the sign and the unit.
    double usual = median(currents);
    double toAmperes = Math.signum(usual) * (Math.abs(usual) > MOST_MILLIAMPERES ? 1e-6 : 1e-3);
    double period =
        median(
            IntStream.range(1, updates.size())
                .mapToObj(i -> updates.get(i).seconds() - updates.get(i - 1).seconds())
                .collect(Collectors.toList()));
    List<Point> watts =
        updates.stream()
            .filter(update -> update.seconds() % TURN_SECONDS >= START_UP_SECONDS)
            .map(update -> new Point(update.seconds(), update.value() * toAmperes))
            .collect(Collectors.toList());
    PowerFit whole = fit(watts, 0, 0, period);
    double variance = 0;
    for (int block = 0; block < BLOCKS; block++) {
      // This is the jackknife estimate of the variance.
      PowerFit without = fit(watts, block * TURNS / BLOCKS, (block + 1) * TURNS / BLOCKS, period);
      variance += Math.pow(without.slope() - whole.slope(), 2) * (BLOCKS - 1) / BLOCKS;
    }
    return new Saving(
        1000 * whole.slope(),
        1000 * Math.max(whole.error(), Math.sqrt(variance)),
        1000 * whole.total());
  }

  /**
   * Fits the readings outside a range of turns. Plain playback is state 1 and dimmed state 0, so
   * the slope is the saving.
   */
  private static PowerFit fit(List<Point> watts, int fromTurn, int toTurn, double period) {
    List<Point> states =
        IntStream.range(0, TURNS)
            .mapToObj(turn -> new Point(turn * TURN_SECONDS, isDimmed(turn) ? 0 : 1))
            .collect(Collectors.toList());
    List<Point> kept = new ArrayList<>(watts);
    kept.removeIf(
        reading ->
            reading.seconds() >= fromTurn * TURN_SECONDS
                && reading.seconds() < toTurn * TURN_SECONDS);
    return PowerFit.of(states, kept, period);
  }

  private static double median(List<Double> values) {
    return values.stream().sorted().skip(values.size() / 2).findFirst().orElse(0.0);
  }
}
