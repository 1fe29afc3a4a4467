/** Green Metadata in MP4 files and DASH presentations. It runs on Android. */
module org.greenmetadata.isobmff {
  requires static org.jspecify;
  requires transitive org.greenmetadata.core;
  requires java.xml;
  requires isoparser;
  // isoparser has no module descriptor, so it cannot ask for its logger itself.
  requires org.slf4j;

  exports org.greenmetadata.isobmff;
  exports org.greenmetadata.isobmff.dash;
  exports org.greenmetadata.isobmff.internal.reading to
      org.greenmetadata.client,
      org.greenmetadata.ffmpeg,
      org.greenmetadata.toolkit;
  exports org.greenmetadata.isobmff.internal.dash to
      org.greenmetadata.client,
      org.greenmetadata.toolkit;
  exports org.greenmetadata.isobmff.internal.presentation to
      org.greenmetadata.client,
      org.greenmetadata.toolkit;
  exports org.greenmetadata.isobmff.internal.boxes to
      org.greenmetadata.client,
      org.greenmetadata.toolkit;
}
