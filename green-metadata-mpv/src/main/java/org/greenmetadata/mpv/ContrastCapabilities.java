package org.greenmetadata.mpv;

import java.time.Duration;
import org.greenmetadata.player.Screen;

/**
 * The range, the resolution and the delay of the gain that mpv's contrast can apply at this moment.
 * They change with the user's contrast, the frame rate and pauses.
 *
 * @param userGain the factor by which the user's own contrast multiplies the pixels
 * @param gainStep the smallest change of the gain that the contrast can make, or 0 if it is
 *     continuous
 * @param gainDelay the time from setting the contrast until the screen shows it
 */
record ContrastCapabilities(double userGain, double gainStep, Duration gainDelay) {
  /** A contrast of 100 doubles the pixels. */
  private static final double MAXIMUM_GAIN = 2;

  /** mpv hands a frame to its video output at most this early. */
  private static final double QUEUE_SECONDS = 0.05;

  static ContrastCapabilities of(MpvState mpv, double userGain, boolean seeking) {
    double frameSeconds =
        Math.min(0.1, 1 / (mpv.number("container-fps", 25) * mpv.number("speed", 1)));
    // A frame that is already queued keeps its contrast. A still picture is drawn again at once.
    boolean queues = !seeking && !mpv.flag("pause") && !mpv.text("current-vo").equals("null");
    double delay =
        queues && frameSeconds > 0 ? Math.min(QUEUE_SECONDS, frameSeconds) + frameSeconds : 0;
    return new ContrastCapabilities(
        userGain,
        mpv.hasFractionalContrast() ? 0 : 0.01,
        Duration.ofMillis(Math.round(1000 * delay)));
  }

  /** Adds these capabilities to a backlight's description, and builds the screen. */
  Screen toScreen(Screen.Builder backlight) {
    return backlight
        .gainRange(userGain, gainStep, MAXIMUM_GAIN)
        .takesOffset(false)
        .delays(Duration.ZERO, gainDelay)
        .build();
  }
}
