/** Serves Green Metadata and backlight files over HTTP. */
module org.greenmetadata.service {
  requires static org.jspecify;
  requires io.javalin;
  requires io.prometheus.metrics.core;
  requires io.prometheus.metrics.model;
  requires io.prometheus.writer.text;
  requires transitive org.greenmetadata.core;
  requires org.greenmetadata.toolkit;
  requires org.slf4j;

  exports org.greenmetadata.service;
}
