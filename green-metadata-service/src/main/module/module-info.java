/** Serves Green Metadata and backlight files over HTTP. */
module org.greenmetadata.service {
  requires static org.jspecify;
  requires com.fasterxml.jackson.core;
  requires io.javalin;
  requires org.greenmetadata.ffmpeg;
  requires org.greenmetadata.isobmff;
  requires org.greenmetadata.ts;

  exports org.greenmetadata.service;
}
