/** Finds a video's Green Metadata, at a path or an address. It runs on Android. */
module org.greenmetadata.client {
  requires static org.jspecify;
  requires transitive org.greenmetadata.core;
  requires transitive org.greenmetadata.isobmff;
  requires org.greenmetadata.ts;

  exports org.greenmetadata.client;
  exports org.greenmetadata.client.internal to
      org.greenmetadata.mpv,
      org.greenmetadata.toolkit;
  exports org.greenmetadata.client.internal.hls to
      org.greenmetadata.toolkit;
}
