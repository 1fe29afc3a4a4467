package org.greenmetadata.mpv;

/**
 * A JVM shutdown hook for a try-with-resources block. Its action runs if the JVM is ended inside
 * the block, as by Ctrl-C.
 */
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
