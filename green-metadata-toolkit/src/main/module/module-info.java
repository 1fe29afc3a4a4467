/** Opens any video file or address, and analyses, muxes, verifies, simulates or reports on it. */
module org.greenmetadata.toolkit {
  requires static org.jspecify;
  requires transitive org.greenmetadata.client;
  requires transitive org.greenmetadata.ffmpeg;
  requires transitive org.greenmetadata.isobmff;
  requires transitive org.greenmetadata.json;
  requires transitive org.greenmetadata.ts;
  requires com.fasterxml.jackson.core;
  requires java.desktop;

  exports org.greenmetadata.toolkit;
  exports org.greenmetadata.toolkit.batch;
  exports org.greenmetadata.toolkit.result;
}
