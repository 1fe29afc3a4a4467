package org.greenmetadata.mpv;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Holds a panel only while it is dimmed, so that an idle mpv keeps no other from dimming.
 * Thread-safe.
 */
final class PanelHold implements Closeable {
  final Path device;
  private @Nullable Panel panel;
  private boolean closed;

  /**
   * Tries the panel at once, which shows whether it can be set and undoes what a killed process has
   * left.
   */
  PanelHold(Path sysfs, @Nullable String name) throws IOException {
    device = Panel.find(sysfs, name);
    take();
    release();
  }

  /** Returns the panel if it is held. */
  synchronized @Nullable Panel panel() {
    return panel;
  }

  /** Returns false while another player has it. */
  synchronized boolean take() throws IOException {
    try {
      if (panel == null && !closed) {
        panel = Panel.through(device, BrightnessWriter.of(device));
      }
      return panel != null;
    } catch (PanelClaim.Taken e) {
      return false;
    }
  }

  /** Puts the brightness back. */
  synchronized void release() throws IOException {
    Panel held = panel;
    panel = null;
    if (held != null) {
      held.close();
    }
  }

  @Override
  public synchronized void close() throws IOException {
    closed = true;
    release();
  }
}
