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
 * The power that a laptop's backlight draws at the user's brightness, measured with the battery's
 * gauge. {@link #measure} switches the backlight between two levels, and fits the change in the
 * discharge. Immutable.
 */
public final class Calibration {
  private static final double POLL_SECONDS = 0.25;
  private static final double MAX_GAUGE_SECONDS = 60;

  /**
   * The backlight levels of one round, as shares of the user's setting. Two levels that lie far
   * apart give the most precise slope of power against light. That slope is the backlight's power.
   */
  private static final double[] BACKLIGHTS = {0.2, 1, 0.2, 1};

  private static final double MIN_DWELL_SECONDS = 8;
  private static final int MIN_ROUNDS = 2;
  private static final int MAX_ROUNDS = 10;

  /** No further round begins after this many seconds. */
  private static final double LAST_ROUND_SECONDS = 600;

  /** The measurement stops once the slope's standard error is under this share of the slope. */
  private static final double TARGET_ERROR = 0.015;

  /** A result whose standard error stays above this share of the slope is refused. */
  private static final double MAX_ERROR = 0.1;

  /** Waits between readings. Tests replace it to run in simulated time. */
  interface Sleeper {
    void sleep(double seconds) throws InterruptedException, IOException;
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
   * Measures the backlight's power, starting from the default profile. This blocks for some
   * minutes, during which the screen goes dark and bright and the laptop should be otherwise idle.
   *
   * @param panel the backlight; the caller closes it, which restores the brightness
   * @param sysfs {@code /sys}, or a folder with the same layout
   * @param progress is told the share that is done, 0 to 1, on the calling thread
   * @return the measurement
   * @throws IOException with one line for the user, if the laptop is on mains or has no gauge, if
   *     the brightness is changed or cannot be set, or if the gauge's noise hides the backlight's
   *     power
   * @throws InterruptedException if the thread is interrupted
   */
  public static Calibration measure(Panel panel, Path sysfs, DoubleConsumer progress)
      throws IOException, InterruptedException {
    return measure(panel, sysfs, DisplayProfile.DEFAULT, progress);
  }

  /**
   * Measures the backlight's power as {@link #measure(Panel, Path, DoubleConsumer)} does, starting
   * from an existing profile, such as one that was matched by eye.
   *
   * @param panel the backlight; the caller closes it, which restores the brightness
   * @param sysfs {@code /sys}, or a folder with the same layout
   * @param known the profile whose response gives the light of each setting, and whose other values
   *     the result keeps
   * @param progress is told the share that is done, 0 to 1, on the calling thread
   * @return the measurement
   * @throws IOException with one line for the user, if the laptop is on mains or has no gauge, if
   *     the brightness is changed or cannot be set, or if the gauge's noise hides the backlight's
   *     power
   * @throws InterruptedException if the thread is interrupted
   */
  public static Calibration measure(
      Panel panel, Path sysfs, DisplayProfile known, DoubleConsumer progress)
      throws IOException, InterruptedException {
    return measure(
        panel, sysfs, known, progress, seconds -> Thread.sleep(Math.round(1000 * seconds)));
  }

  static Calibration measure(
      Panel panel, Path sysfs, DisplayProfile known, DoubleConsumer progress, Sleeper sleeper)
      throws IOException, InterruptedException {
    DisplayProfile fitted = panel.fitted(known);
    int userSetting = panel.userSetting();
    DoubleUnaryOperator light =
        lightByBacklight(fitted, (double) userSetting / panel.backlight().maximum());
    double period = gaugePeriod(sysfs, sleeper);
    List<Point> lights = new ArrayList<>(List.of(new Point(0, 1)));
    List<Point> readings = new ArrayList<>();
    double now = 0;
    int rounds = 0;
    double dwellSeconds = MIN_DWELL_SECONDS;
    PowerFit fit;
    do {
      for (double backlight : BACKLIGHTS) {
        if (panel.userSetting() != userSetting) {
          throw new IOException("the brightness was changed during the measurement");
        }
        int value =
            (int)
                Math.max(
                    Math.min(userSetting, panel.backlight().lowestSetting()),
                    Math.round(backlight * userSetting));
        panel.write(value);
        lights.add(new Point(now, light.applyAsDouble((double) value / userSetting)));
        // The first reading is dropped, because the gauge may have taken it before the change.
        for (int reading = 0; reading < Math.max(5, dwellSeconds / period); reading++) {
          sleeper.sleep(period);
          now += period;
          double watts = watts(sysfs);

          if (reading > 0) {
            readings.add(new Point(now, watts));
          }
        }
      }
      fit = PowerFit.of(lights, readings, period);
      // A gauge that averages needs time to settle at each level, or the slope comes out too flat.
      dwellSeconds = Math.max(MIN_DWELL_SECONDS, Math.min(MAX_GAUGE_SECONDS, 4 * fit.lag()));
      rounds++;
      progress.accept(
          Math.min(1, Math.max((double) rounds / MAX_ROUNDS, now / LAST_ROUND_SECONDS)));
    } while (rounds < MIN_ROUNDS
        || (rounds < MAX_ROUNDS
            && now < LAST_ROUND_SECONDS
            && !(fit.error() < TARGET_ERROR * fit.slope())));
    if (!(fit.error() < MAX_ERROR * fit.slope()) || fit.slope() < 0.01) {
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
   * {@return the display profile with the measured power} The power is the backlight's alone, and a
   * backlight of 1 stands for the user's brightness during the measurement.
   */
  public DisplayProfile profile() {
    return profile;
  }

  /** {@return the backlight's power at the user's brightness, in watts} */
  public double watts() {
    return fit.slope();
  }

  /** {@return the standard error of {@link #watts}, in watts} */
  public double errorWatts() {
    return fit.error();
  }

  /** {@return the whole laptop's power at the user's brightness, in watts} */
  public double laptopWatts() {
    return fit.total();
  }

  /**
   * Models how much longer a full charge lasts with dimming.
   *
   * @param saving the share of the backlight's power that is saved, 0 to 1
   * @return the gain in minutes, or empty if the battery's capacity is unknown
   */
  public OptionalDouble minutesGained(double saving) {
    return wattHours.stream()
        .map(energy -> 60 * energy * (1 / (fit.total() - saving * fit.slope()) - 1 / fit.total()))
        .findFirst();
  }

  /**
   * Returns the function from a share of the user's setting to the share of that setting's light.
   *
   * @param userSetting the user's setting, as a share of the panel's maximum
   */
  private static DoubleUnaryOperator lightByBacklight(DisplayProfile profile, double userSetting) {
    BrightnessResponse table = profile.response().orElse(null);
    return table == null
        ? backlight -> Math.pow(backlight, profile.responseExponent())
        : backlight -> table.lightAt(backlight * userSetting) / table.lightAt(userSetting);
  }

  /**
   * Returns the seconds between the gauge's updates, at least 1. If the readings are too steady to
   * show the updates, it returns 4, which is usual.
   */
  private static double gaugePeriod(Path sysfs, Sleeper sleeper)
      throws IOException, InterruptedException {
    List<Double> changes = new ArrayList<>();
    double last = watts(sysfs);
    for (double now = POLL_SECONDS;
        changes.size() < 3 && now < (changes.isEmpty() ? 0.5 : 2) * MAX_GAUGE_SECONDS;
        now += POLL_SECONDS) {
      sleeper.sleep(POLL_SECONDS);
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
