package org.greenmetadata.mpv;

import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * The right to set a backlight, which one player has at a time. Closing it puts the user's
 * brightness back, and so does the next holder if this process is killed. Thread-safe.
 */
final class PanelHold implements Closeable {
  /** Opens the way by which a backlight is set. */
  interface Access {
    BrightnessWriter open(Backlight backlight) throws IOException;
  }

  private record Held(PanelClaim claim, BrightnessWriter writer) {}

  final Backlight backlight;
  private final Access access;
  private @Nullable Held held;
  private int userSetting;
  private int written;
  private boolean closed;

  PanelHold(Backlight backlight, Access access) {
    this.backlight = backlight;
    this.access = access;
  }

  synchronized boolean isHeld() {
    return held != null;
  }

  /**
   * Takes the backlight, undoes what a killed process has left, and returns the user's setting.
   *
   * @throws PanelClaim.Taken while another player has it
   */
  synchronized int take() throws IOException {
    if (closed) {
      throw new IOException(backlight.folder() + ": it has been given back");
    }
    if (held != null) {
      return userSetting;
    }
    PanelClaim claim = new PanelClaim(backlight.folder());
    try {
      written =
          backlight
              .read()
              .orElseThrow(
                  () -> new IOException(backlight.folder() + ": the brightness cannot be read"));
      userSetting = claim.leftBehind(written).orElse(written);
      held = new Held(claim, access.open(backlight));
      restore();
      return userSetting;
    } catch (IOException e) {
      Held failed = held;
      held = null;
      try (claim) {
        if (failed != null) {
          failed.writer().close();
        }
      }
      throw e;
    }
  }

  /** Writes a setting, and notes the user's for whoever has to put it back. */
  synchronized void write(int setting, int nowUserSetting) throws IOException {
    if (held != null) {
      userSetting = nowUserSetting;
      held.claim().note(userSetting, written, setting);
      held.writer().write(setting);
      written = setting;
    }
  }

  /** Lets go of a backlight that is at the user's brightness. */
  synchronized void release() throws IOException {
    if (held != null) {
      held.claim().forget();
      letGo();
    }
  }

  @Override
  public synchronized void close() throws IOException {
    closed = true;
    try {
      restore();
      release();
    } finally {
      letGo();
    }
  }

  private void restore() throws IOException {
    if (written != userSetting) {
      write(userSetting, userSetting);
    }
  }

  private void letGo() throws IOException {
    Held before = held;
    held = null;
    if (before != null) {
      before.writer().close();
      before.claim().close();
    }
  }
}
