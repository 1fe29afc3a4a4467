package org.greenmetadata.calibration;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.greenmetadata.display.BrightnessResponse;
import org.greenmetadata.internal.Checks;

/**
 * Finds by eye how a panel's light depends on its brightness setting, in about two minutes. The
 * caller shows a grey patch that alternates between two states, called a <em>pair</em>: a dark grey
 * at the panel's maximum setting, and a lighter grey at a lower setting. The user adjusts the
 * lighter grey until the patch stops changing. The two greys then give the ratio of the two
 * backlights. This is repeated for up to ten settings.
 *
 * <pre>{@code
 * BrightnessMatching matching = new BrightnessMatching(255, 1, 2.2);
 * while (!matching.isDone()) {
 *   // Every PHASE, show fullGrey() at the maximum, or dimmedGrey() at dimmedSetting().
 *   // Call turn(+1) or turn(-1) for the user's keys, and then:
 *   matching.accept();
 * }
 * DisplayProfile profile = DisplayProfile.DEFAULT.toBuilder().response(matching.response()).build();
 * }</pre>
 *
 * <p>Warn the user first that the screen will flash. Not thread-safe.
 */
public final class BrightnessMatching {
  /** How long to show each of the two states. It keeps the changes under two a second. */
  public static final Duration PHASE = Duration.ofMillis(600);

  /**
   * The backlight's output, as a share of its maximum, at which each pair is matched. The list goes
   * low enough to cover dimming to a quarter of any brightness that users commonly set.
   */
  private static final double[] BACKLIGHT_SHARES = {
    0.78, 0.6, 0.47, 0.36, 0.28, 0.21, 0.16, 0.12, 0.085, 0.06
  };

  /** The grey to aim at for the dimmed patch: one step there is only 1.2 % of its light. */
  private static final int MATCHING_GREY = 180;

  /** Fewer matches than this cannot show a curve. */
  private static final int LEAST_MATCHES = 3;

  private final int maximumSetting;
  private final int lowestSetting;
  private final double gamma;
  private final List<ResponseFit.Match> matches = new ArrayList<>();
  private int dimmedSetting;
  private int fullGrey;
  private int dimmedGrey;
  private boolean done;

  /**
   * Starts with the first pair.
   *
   * @param maximumSetting the panel's maximum brightness setting, at least 16
   * @param lowestSetting the lowest setting that may be shown, from 1 to an eighth of the maximum
   * @param gamma the exponent from pixel value to light, 1 to 4
   * @throws IllegalArgumentException if a value is out of range
   */
  public BrightnessMatching(int maximumSetting, int lowestSetting, double gamma) {
    this.maximumSetting =
        Checks.range("the panel's maximum setting", maximumSetting, 16, Integer.MAX_VALUE);
    this.lowestSetting = Checks.range("the lowest setting", lowestSetting, 1, maximumSetting / 8);
    this.gamma = Checks.real("gamma", gamma, 1, 4);
    dimmedSetting = maximumSetting;
    prepareNextPair();
  }

  /** {@return the grey, 0 to 255, to show at the maximum setting} */
  public int fullGrey() {
    return fullGrey;
  }

  /** {@return the lower setting of the present pair} */
  public int dimmedSetting() {
    return dimmedSetting;
  }

  /** {@return the grey, 0 to 255, to show at the lower setting} */
  public int dimmedGrey() {
    return dimmedGrey;
  }

  /**
   * Adjusts {@link #dimmedGrey}. It stays between {@link #fullGrey} and white.
   *
   * @param steps 8-bit steps, positive for lighter and negative for darker
   */
  public void turn(int steps) {
    dimmedGrey = (int) Math.max(fullGrey, Math.min(255, (long) dimmedGrey + steps));
  }

  /**
   * Records that the present pair looks equal to the user, and goes on to the next.
   *
   * @throws IllegalStateException if the matching is done
   */
  public void accept() {
    if (done) {
      throw new IllegalStateException("the matching is done");
    }
    // At white the user may have wanted a still lighter grey. Such a pair only guides the next
    // guess.
    boolean exact = dimmedGrey < 255;
    matches.add(
        new ResponseFit.Match(
            (double) dimmedSetting / maximumSetting,
            Math.pow((double) fullGrey / dimmedGrey, gamma),
            exact));
    prepareNextPair();
  }

  /** {@return how many pairs have been matched} */
  public int matched() {
    return matches.size();
  }

  /**
   * {@return how many pairs there are at most} There are fewer if the lowest setting is reached
   * early.
   */
  public int mostPairs() {
    return BACKLIGHT_SHARES.length;
  }

  /** {@return whether no pair is left} */
  public boolean isDone() {
    return done;
  }

  /**
   * Returns the response that the matches show. It is smoothed, since an eye errs by about 2 %.
   *
   * @return a table from the lowest matched setting to the maximum, scaled so that the light at the
   *     maximum is 1
   * @throws IllegalStateException with a line for the user, if there are too few matches or they
   *     contradict each other
   */
  public BrightnessResponse response() {
    List<ResponseFit.Match> usable = new ArrayList<>(matches);
    usable.removeIf(match -> !match.exact());
    if (usable.size() < LEAST_MATCHES) {
      throw new IllegalStateException("too few pairs were matched to tell the panel's response");
    }
    return ResponseFit.table(usable);
  }

  private void prepareNextPair() {
    done = matches.size() == BACKLIGHT_SHARES.length || dimmedSetting == lowestSetting;
    if (done) {
      return;
    }
    // Starting near the match keeps the flashing weak.
    BrightnessResponse guess = ResponseFit.curve(matches);
    long wanted = Math.round(maximumSetting * guess.settingFor(BACKLIGHT_SHARES[matches.size()]));
    // A guess may be far off, so each setting is between 40 and 92 % of the one before.
    double bounded = Math.max(0.4 * dimmedSetting, Math.min(0.92 * dimmedSetting, (double) wanted));
    dimmedSetting = Math.max(lowestSetting, (int) bounded);
    double light = guess.lightAt((double) dimmedSetting / maximumSetting);
    fullGrey = (int) Math.max(1, Math.round(MATCHING_GREY * Math.pow(light, 1 / gamma)));
    dimmedGrey = MATCHING_GREY;
  }
}
