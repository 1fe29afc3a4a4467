/** Green Metadata in MPEG-2 transport streams. It runs on Android. */
module org.greenmetadata.ts {
  requires static org.jspecify;
  requires transitive org.greenmetadata.core;

  exports org.greenmetadata.ts;
  exports org.greenmetadata.ts.internal.packets to
      org.greenmetadata.client,
      org.greenmetadata.ffmpeg,
      org.greenmetadata.toolkit;
  exports org.greenmetadata.ts.internal.reading to
      org.greenmetadata.client,
      org.greenmetadata.ffmpeg,
      org.greenmetadata.toolkit;
  exports org.greenmetadata.ts.internal.writing to
      org.greenmetadata.client,
      org.greenmetadata.toolkit;
}
