package org.greenmetadata.mpv;

import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * The exclusive right to set a backlight. It can be taken and released many times. Closing it
 * restores the user's brightness for good; if this process is killed instead, the next taker
 * restores it from the {@link BacklightLockFile}. Thread-safe.
 */
final class BacklightLease implements Closeable {
  /** Opens the writer for a backlight. Tests supply their own. */
  interface WriterFactory {
    BrightnessWriter open(Backlight backlight) throws IOException;
  }

  private record Resources(BacklightLockFile lockFile, BrightnessWriter writer) {}

  final Backlight backlight;
  private final WriterFactory writers;
  private @Nullable Resources held;
  private int userSetting;
  private int written;
  private boolean closed;

  BacklightLease(Backlight backlight, WriterFactory writers) {
    this.backlight = backlight;
    this.writers = writers;
  }

  synchronized boolean isHeld() {
    return held != null;
  }

  /**
   * Takes the lease, restores a brightness that a killed process has left dimmed, and returns the
   * user's setting.
   *
   * @throws BacklightLockFile.AlreadyLockedException while another player holds the lease
   */
  synchronized int take() throws IOException {
    if (closed) {
      throw new IOException(backlight.folder() + ": it has been given back");
    }
    if (held != null) {
      return userSetting;
    }
    BacklightLockFile lockFile = new BacklightLockFile(backlight.folder());
    try {
      written =
          backlight
              .read()
              .orElseThrow(
                  () -> new IOException(backlight.folder() + ": the brightness cannot be read"));
      userSetting = lockFile.settingToRestore(written).orElse(written);
      held = new Resources(lockFile, writers.open(backlight));
      restore();
      return userSetting;
    } catch (IOException e) {
      Resources failed = held;
      held = null;
      try (lockFile) {
        if (failed != null) {
          failed.writer().close();
        }
      }
      throw e;
    }
  }

  /** Writes a setting if the lease is held, and records the user's setting for a recovery. */
  synchronized void write(int setting, int currentUserSetting) throws IOException {
    if (held != null) {
      userSetting = currentUserSetting;
      held.lockFile().saveRecord(userSetting, written, setting);
      held.writer().write(setting);
      written = setting;
    }
  }

  /** Releases the lease. The backlight must already be back at the user's brightness. */
  synchronized void release() throws IOException {
    if (held != null) {
      held.lockFile().clearRecord();
      closeResources();
    }
  }

  @Override
  public synchronized void close() throws IOException {
    closed = true;
    try {
      restore();
      release();
    } finally {
      closeResources();
    }
  }

  private void restore() throws IOException {
    if (written != userSetting) {
      write(userSetting, userSetting);
    }
  }

  private void closeResources() throws IOException {
    Resources before = held;
    held = null;
    if (before != null) {
      before.writer().close();
      before.lockFile().close();
    }
  }
}
