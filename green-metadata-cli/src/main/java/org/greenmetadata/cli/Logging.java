package org.greenmetadata.cli;

/** Sets up the log on standard error. Settings in JAVA_OPTS take precedence. */
final class Logging {
  private static final String PREFIX = "org.slf4j.simpleLogger.";

  private Logging() {}

  /** Silences the libraries, so that a failing command prints only its own line. */
  static void off() {
    set("defaultLogLevel", "off");
  }

  static void forService(boolean quiet) {
    set("showDateTime", "true");
    set("dateTimeFormat", "yyyy-MM-dd'T'HH:mm:ss.SSSXXX");
    set("showThreadName", "false");
    set("showLogName", "false");
    set("log.org.eclipse.jetty", "warn");
    set("log.org.greenmetadata", "info");
    set("log.org.greenmetadata.service.requests", quiet ? "off" : "info");
  }

  private static void set(String name, String value) {
    System.getProperties().putIfAbsent(PREFIX + name, value);
  }
}
