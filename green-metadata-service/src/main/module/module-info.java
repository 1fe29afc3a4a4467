/** Serves Green Metadata and backlight files over HTTP. */
module org.greenmetadata.service {
  requires static org.jspecify;
  requires io.javalin;
  requires org.greenmetadata.toolkit;

  exports org.greenmetadata.service;
}
