package org.greenmetadata.service;

import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Path;

/** One version of a video. */
interface Video {
  /** Returns its path or its address, for the log. */
  String name();

  /** Returns a key that changes when the video does. */
  String key();

  /** Opens the video's bytes; {@code scratch} is a file that a download may use. */
  SeekableByteChannel open(Path scratch) throws IOException;

  /** Returns whether the video is still the version that the key names. */
  boolean isUnchanged();
}
