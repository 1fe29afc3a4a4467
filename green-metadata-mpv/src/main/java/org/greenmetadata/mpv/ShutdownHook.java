package org.greenmetadata.mpv;

/** Runs an action if the JVM is ended, as by Ctrl-C, before this is closed. */
final class ShutdownHook implements AutoCloseable {
  private final Thread thread;

  ShutdownHook(Runnable action) {
    thread = new Thread(action, "green-metadata-restore");
    Runtime.getRuntime().addShutdownHook(thread);
  }

  @Override
  public void close() {
    try {
      Runtime.getRuntime().removeShutdownHook(thread);
    } catch (IllegalStateException shuttingDown) {
      // The JVM runs the action, and waits for it.
    }
  }
}
