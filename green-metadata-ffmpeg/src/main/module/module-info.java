/** Decodes video with FFmpeg: a file in, pictures or a timeline out. */
module org.greenmetadata.ffmpeg {
  requires static org.jspecify;
  requires transitive org.greenmetadata.core;
  requires org.bytedeco.ffmpeg;
  requires org.bytedeco.javacpp;
  requires org.greenmetadata.isobmff;
  requires org.greenmetadata.ts;

  exports org.greenmetadata.ffmpeg;
}
