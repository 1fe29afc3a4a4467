package org.greenmetadata.mpv;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.greenmetadata.calibration.PowerFit;
import org.greenmetadata.calibration.PowerFit.Point;
import org.greenmetadata.display.BrightnessResponse;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.display.PowerModel;
import org.greenmetadata.internal.Text;

/**
 * What a panel draws at the user's brightness, as the battery's gauge has measured it. Immutable.
 */
public final class Calibration {
  private static final double POLL_SECONDS = 0.25;
  private static final double LONGEST_GAUGE_SECONDS = 60;

  /** One round. The two ends of the range tell most about a slope. */
  private static final double[] BACKLIGHTS = {0.2, 1, 0.2, 1};

  private static final double LEAST_STAY_SECONDS = 8;
  private static final int MIN_ROUNDS = 2;
  private static final int MAX_ROUNDS = 10;

  /** No further round begins after this. */
  private static final double LAST_ROUND_SECONDS = 600;

  /** Standard errors as shares of the slope: enough to stop, and too much to use. */
  private static final double GOOD_ERROR = 0.015;

  private static final double WORST_ERROR = 0.1;

  /** Lets time pass; tests simulate it. */
  interface Waiting {
    void seconds(double seconds) throws InterruptedException, IOException;
  }

  private final DisplayProfile profile;
  private final PowerFit fit;
  private final OptionalDouble wattHours;

  private Calibration(DisplayProfile profile, PowerFit fit, OptionalDouble wattHours) {
    this.profile = profile;
    this.fit = fit;
    this.wattHours = wattHours;
  }

  /** {@return the file in the user's configuration folder where this laptop's profile is kept} */
  public static Path profileLocation() {
    return MpvScript.configurationHome().resolve("greenmeta/profile.json");
  }

  /**
   * Steps the backlight and reads the discharge, for some minutes.
   *
   * @param panel which the caller closes
   * @param sysfs {@code /sys}, or a folder like it
   * @param progress takes the share done, 0 to 1
   * @return the result, with the default profile's other values
   * @throws IOException with one line for the user: on mains, without a gauge, or if noise hides
   *     the effect
   * @throws InterruptedException if the thread is interrupted
   */
  public static Calibration measure(Panel panel, Path sysfs, DoubleConsumer progress)
      throws IOException, InterruptedException {
    return measure(panel, sysfs, DisplayProfile.DEFAULT, progress);
  }

  /**
   * Measures a panel of which something is known already.
   *
   * @param panel which the caller closes
   * @param sysfs {@code /sys}, or a folder like it
   * @param known a profile whose response tells the light of each setting
   * @param progress takes the share done, 0 to 1
   * @return the result, with that profile's other values
   * @throws IOException with one line for the user: on mains, without a gauge, or if noise hides
   *     the effect
   * @throws InterruptedException if the thread is interrupted
   */
  public static Calibration measure(
      Panel panel, Path sysfs, DisplayProfile known, DoubleConsumer progress)
      throws IOException, InterruptedException {
    return measure(
        panel, sysfs, known, progress, seconds -> Thread.sleep(Math.round(1000 * seconds)));
  }

  static Calibration measure(
      Panel panel, Path sysfs, DisplayProfile known, DoubleConsumer progress, Waiting wait)
      throws IOException, InterruptedException {
    DisplayProfile fitted = panel.fitted(known);
    int full = panel.userSetting();
    DoubleUnaryOperator light =
        lightByBacklight(fitted, (double) full / panel.backlight().maximum());
    double period = gaugePeriod(sysfs, wait);
    List<Point> lights = new ArrayList<>(List.of(new Point(0, 1)));
    List<Point> readings = new ArrayList<>();
    double now = 0;
    int rounds = 0;
    double stay = LEAST_STAY_SECONDS;
    PowerFit fit;
    do {
      for (double backlight : BACKLIGHTS) {
        if (panel.userSetting() != full) {
          throw new IOException("the brightness was changed during the measurement");
        }
        int value =
            (int)
                Math.max(
                    Math.min(full, panel.backlight().lowestSetting()),
                    Math.round(backlight * full));
        panel.write(value);
        lights.add(new Point(now, light.applyAsDouble((double) value / full)));
        // The gauge's first value may be from before the change.
        for (int reading = 0; reading < Math.max(5, stay / period); reading++) {
          wait.seconds(period);
          now += period;
          double watts = watts(sysfs);

          if (reading > 0) {
            readings.add(new Point(now, watts));
          }
        }
      }
      fit = PowerFit.of(lights, readings, period);
      // A gauge that averages has to settle, or its lag passes for a flatter slope.
      stay = Math.max(LEAST_STAY_SECONDS, Math.min(LONGEST_GAUGE_SECONDS, 4 * fit.lag()));
      rounds++;
      progress.accept(
          Math.min(1, Math.max((double) rounds / MAX_ROUNDS, now / LAST_ROUND_SECONDS)));
    } while (rounds < MIN_ROUNDS
        || (rounds < MAX_ROUNDS
            && now < LAST_ROUND_SECONDS
            && !(fit.error() < GOOD_ERROR * fit.slope())));
    if (!(fit.error() < WORST_ERROR * fit.slope()) || fit.slope() < 0.01) {
      throw new IOException(
          Text.format(
              "the gauge's noise hides the panel (%.2f W, give or take %.2f); close other programs, or raise the brightness",
              fit.slope(), 2 * fit.error()));
    }
    double milliwatts = 1000 * fit.slope();
    PowerModel power = backlight -> milliwatts * light.applyAsDouble(backlight);
    return new Calibration(
        fitted.toBuilder().name(panel.backlight().name()).power(power).build(),
        fit,
        Battery.read(sysfs).map(Battery::wattHours).orElse(OptionalDouble.empty()));
  }

  /**
   * Returns the profile. Its power is the backlight's alone, and 1 is the brightness that was set.
   */
  public DisplayProfile profile() {
    return profile;
  }

  /** Returns what the backlight draws. */
  public double watts() {
    return fit.slope();
  }

  /** Returns the standard error of {@link #watts}. */
  public double errorWatts() {
    return fit.error();
  }

  /** Returns what the whole laptop drew with the full backlight. */
  public double laptopWatts() {
    return fit.total();
  }

  /**
   * Returns how much longer a full charge lasts if a share of the backlight's power is saved;
   * nothing if its size is unknown.
   */
  public OptionalDouble minutesGained(double saving) {
    return wattHours.stream()
        .map(energy -> 60 * energy * (1 / (fit.total() - saving * fit.slope()) - 1 / fit.total()))
        .findFirst();
  }

  /** Maps shares of the user's setting to shares of its light. */
  private static DoubleUnaryOperator lightByBacklight(DisplayProfile profile, double userSetting) {
    BrightnessResponse table = profile.response().orElse(null);
    return table == null
        ? backlight -> Math.pow(backlight, profile.responseExponent())
        : backlight -> table.lightAt(backlight * userSetting) / table.lightAt(userSetting);
  }

  /**
   * Returns the seconds between the gauge's updates; at least one, and a usual four if it is too
   * steady to tell.
   */
  private static double gaugePeriod(Path sysfs, Waiting wait)
      throws IOException, InterruptedException {
    List<Double> changes = new ArrayList<>();
    double last = watts(sysfs);
    for (double now = POLL_SECONDS;
        changes.size() < 3 && now < (changes.isEmpty() ? 0.5 : 2) * LONGEST_GAUGE_SECONDS;
        now += POLL_SECONDS) {
      wait.seconds(POLL_SECONDS);
      double next = watts(sysfs);
      if (next != last) {
        changes.add(now);
      }
      last = next;
    }
    return Math.max(
        1,
        IntStream.range(1, changes.size())
            .mapToDouble(i -> changes.get(i) - changes.get(i - 1))
            .min()
            .orElse(4));
  }

  private static double watts(Path sysfs) throws IOException {
    Battery battery =
        Battery.read(sysfs)
            .orElseThrow(
                () ->
                    new IOException(
                        sysfs.resolve("class/power_supply")
                            + ": there is no battery to measure with"));
    if (!battery.isDischarging()) {
      throw new IOException(
          "the laptop is on mains; unplug it, since only a discharge can be measured");
    }
    return battery
        .watts()
        .orElseThrow(
            () ->
                new IOException(
                    sysfs.resolve("class/power_supply")
                        + ": the battery gives neither its power nor its current and voltage"));
  }
}
