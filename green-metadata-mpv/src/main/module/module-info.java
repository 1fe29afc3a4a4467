/** Dims a Linux laptop while mpv plays, and measures its panel. It loads no FFmpeg. */
module org.greenmetadata.mpv {
  requires static org.jspecify;
  requires transitive org.greenmetadata.core;
  requires com.fasterxml.jackson.core;
  requires org.freedesktop.dbus;
  requires org.greenmetadata.client;
  requires org.greenmetadata.json;
  requires org.greenmetadata.ts;

  exports org.greenmetadata.mpv;
  exports org.greenmetadata.mpv.internal to
      org.freedesktop.dbus;
}
