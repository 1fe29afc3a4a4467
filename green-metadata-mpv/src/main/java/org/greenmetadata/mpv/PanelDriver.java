package org.greenmetadata.mpv;

import java.io.IOException;
import java.util.Optional;
import java.util.OptionalInt;
import org.greenmetadata.player.Decision;
import org.greenmetadata.player.DimmingController;
import org.greenmetadata.player.Reason;
import org.jspecify.annotations.Nullable;

/**
 * Connects a controller to the backlight: it reads the setting back, and writes what is decided. It
 * holds the backlight only while that is dimmed, so that an idle mpv keeps no other from dimming.
 * Times are in microseconds.
 */
final class PanelDriver {
  /** A desktop's echo of an earlier write may come this late, and has to be corrected. */
  private static final long ECHO_MICROS = 250_000;

  private static final long RETRY_MICROS = 1_000_000;

  private final PanelHold hold;
  private final DimmingController controller;
  private long settledAt = Long.MIN_VALUE;
  private long retryAt = Long.MIN_VALUE;
  private @Nullable Reason failure;

  PanelDriver(PanelHold hold, DimmingController controller) {
    this.hold = hold;
    this.controller = controller;
  }

  boolean isHeld() {
    return hold.isHeld();
  }

  /** Takes the backlight unless it is held, and returns the reason if that fails. */
  Optional<Reason> take(long now) {
    if (!hold.isHeld() && now >= retryAt) {
      hold(now).ifPresent(controller::setUserSetting);
    }
    return Optional.ofNullable(failure);
  }

  /** Takes the backlight and returns its setting, or notes why that has failed. */
  private OptionalInt hold(long now) {
    try {
      failure = null;
      return OptionalInt.of(hold.take());
    } catch (IOException e) {
      failure = e instanceof PanelClaim.Taken ? Reason.OTHER_PLAYER : Reason.BRIGHTNESS_REFUSED;
      retryAt = now + RETRY_MICROS;
      return OptionalInt.empty();
    }
  }

  /** Tells the controller the panel's setting. While nothing is dimmed, that is the user's. */
  void read(long now) {
    OptionalInt read = hold.backlight.read();
    if (read.isEmpty()) {
      return;
    }
    if (hold.isHeld()) {
      controller.readBack(read.getAsInt(), now);
      return;
    }
    controller.setUserSetting(read.getAsInt());
    if (controller.userSetting() != read.getAsInt()) {
      // The desktop has put a dimmed setting back after idling, which the next decision corrects.
      hold(now);
    }
  }

  /** Asks for a decision, and writes its setting. The caller applies its gain. */
  Decision decide(long now) {
    Decision decision = controller.decide(now);
    if (decision.newSetting().isPresent()) {
      settledAt = now + ECHO_MICROS;
      try {
        hold.write(decision.newSetting().getAsInt(), controller.userSetting());
      } catch (IOException refused) {
        controller.settingRefused(now);
        return controller.decide(now);
      }
    }
    return decision;
  }

  /** Lets go of the backlight once the dimming has ended. */
  void releaseAfter(Decision decision, long now) throws IOException {
    if (decision.isUndimmed() && decision.reason().isPresent() && now >= settledAt) {
      hold.release();
    }
  }
}
