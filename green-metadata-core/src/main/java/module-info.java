/** Green Metadata without containers or decoders. It has no dependencies and runs on Android. */
module org.greenmetadata.core {
  requires static org.jspecify;

  exports org.greenmetadata;
  exports org.greenmetadata.calibration;
  exports org.greenmetadata.codec;
  exports org.greenmetadata.display;
  exports org.greenmetadata.floor;
  exports org.greenmetadata.generate;
  exports org.greenmetadata.picture;
  exports org.greenmetadata.player;
  exports org.greenmetadata.realtime;
  exports org.greenmetadata.schedule;
  exports org.greenmetadata.streaming;
  exports org.greenmetadata.internal to
      org.greenmetadata.client,
      org.greenmetadata.ffmpeg,
      org.greenmetadata.isobmff,
      org.greenmetadata.json,
      org.greenmetadata.mpv,
      org.greenmetadata.service,
      org.greenmetadata.toolkit,
      org.greenmetadata.ts;
  exports org.greenmetadata.internal.carriage to
      org.greenmetadata.client,
      org.greenmetadata.ffmpeg,
      org.greenmetadata.isobmff,
      org.greenmetadata.toolkit,
      org.greenmetadata.ts;
}
