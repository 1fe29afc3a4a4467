package org.greenmetadata.mpv;

import java.io.IOException;
import java.util.Optional;
import java.util.OptionalInt;
import org.greenmetadata.player.Decision;
import org.greenmetadata.player.DimmingController;
import org.greenmetadata.player.Reason;
import org.jspecify.annotations.Nullable;

/**
 * Connects a {@link DimmingController} to the backlight: it reports the current setting, and writes
 * the settings that the controller decides on. It holds the lease only while the panel is dimmed,
 * so that an idle mpv does not keep another player from dimming. Times are in microseconds.
 */
final class BacklightControl {
  /**
   * How long the lease is kept after a write. A desktop may write an earlier setting of ours back
   * this late, which then has to be corrected.
   */
  private static final long ECHO_MICROS = 250_000;

  private static final long RETRY_MICROS = 1_000_000;

  private final BacklightLease lease;
  private final DimmingController controller;
  private long keepLeaseUntil = Long.MIN_VALUE;
  private long retryAt = Long.MIN_VALUE;
  private @Nullable Reason failure;

  BacklightControl(BacklightLease lease, DimmingController controller) {
    this.lease = lease;
    this.controller = controller;
  }

  boolean isHeld() {
    return lease.isHeld();
  }

  /** Takes the lease unless it is already held, and returns the reason if that fails. */
  Optional<Reason> take(long now) {
    if (!lease.isHeld() && now >= retryAt) {
      tryTake(now).ifPresent(controller::setUserSetting);
    }
    return Optional.ofNullable(failure);
  }

  /** Takes the lease and returns the user's setting. A failure is recorded, and gives empty. */
  private OptionalInt tryTake(long now) {
    try {
      failure = null;
      return OptionalInt.of(lease.take());
    } catch (IOException e) {
      failure =
          e instanceof BacklightLockFile.AlreadyLockedException
              ? Reason.OTHER_PLAYER
              : Reason.BRIGHTNESS_REFUSED;
      retryAt = now + RETRY_MICROS;
      return OptionalInt.empty();
    }
  }

  /**
   * Reports the panel's setting to the controller. While the lease is not held, that setting is the
   * user's.
   */
  void read(long now) {
    OptionalInt read = lease.backlight.read();
    if (read.isEmpty()) {
      return;
    }
    if (lease.isHeld()) {
      controller.readBack(read.getAsInt(), now);
      return;
    }
    controller.setUserSetting(read.getAsInt());
    if (controller.userSetting() != read.getAsInt()) {
      // The desktop has dimmed an idle screen, and then restored one of our dimmed settings. The
      // next decision corrects that, and needs the lease to do so.
      tryTake(now);
    }
  }

  /** Asks for a decision, and writes its setting. The caller applies its gain. */
  Decision decide(long now) {
    Decision decision = controller.decide(now);
    if (decision.newSetting().isPresent()) {
      keepLeaseUntil = now + ECHO_MICROS;
      try {
        lease.write(decision.newSetting().getAsInt(), controller.userSetting());
      } catch (IOException refused) {
        controller.settingRefused(now);
        return controller.decide(now);
      }
    }
    return decision;
  }

  /** Releases the lease once the dimming has ended. */
  void releaseAfter(Decision decision, long now) throws IOException {
    if (decision.isUndimmed() && decision.reason().isPresent() && now >= keepLeaseUntil) {
      lease.release();
    }
  }
}
