package org.greenmetadata.service;

import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Path;

/** One version of a video that a request has named: a file in the media folder, or a URL. */
interface Video {
  /** Returns the video's path or URL, for the log. */
  String name();

  /** Returns the video's key in the cache, which changes when the video does. */
  String key();

  /** Opens the video's bytes; {@code scratch} is a file that a download may use. */
  SeekableByteChannel open(Path scratch) throws IOException;

  /** Returns whether the video is still the version that the key names. */
  boolean isUnchanged();
}
