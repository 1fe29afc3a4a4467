package org.greenmetadata.client.internal;

import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.util.OptionalInt;
import org.greenmetadata.isobmff.internal.boxes.Box;
import org.greenmetadata.isobmff.internal.boxes.ByteSource;
import org.greenmetadata.isobmff.internal.reading.Movie;
import org.greenmetadata.isobmff.internal.reading.Track;

/**
 * Fetches an MP4 file's moov box and its metadata samples with one request each. The parser reads a
 * few bytes at a time, which would otherwise take hundreds.
 */
public final class Mp4Prefetch {
  /** Reading through a gap of this size between two samples is cheaper than another request. */
  private static final int LARGEST_GAP = 1 << 14;

  /** The most bytes after an mdat box that are fetched before their boxes are known. */
  private static final int LARGEST_TAIL = 16 << 20;

  private static final int PARSER_READ_AHEAD = 512;

  private Mp4Prefetch() {}

  /** Fetches the moov box, wherever it is, and parses it. */
  public static Movie movie(StoredFile file, SeekableByteChannel channel) throws IOException {
    ByteSource source = new ByteSource(channel);
    Box box = Box.at(source, null, 0, source.size());
    while (box != null && !box.type.equals("moov")) {
      long rest = source.size() - box.end;
      if (box.type.equals("mdat") && rest <= Math.min(LARGEST_TAIL, box.size())) {
        // What follows the media is the moov box and the metadata's mdat, which are both wanted.
        file.prefetch(box.end, source.size());
      }
      box = Box.at(source, null, box.end, source.size());
    }
    if (box != null) {
      // The parser reads a little past the last box.
      file.prefetch(box.start, box.end + PARSER_READ_AHEAD);
    }
    return new Movie(source);
  }

  /** Fetches the samples of the metadata tracks. In a fragmented file that reads every moof box. */
  public static void samples(StoredFile file, Movie movie) throws IOException {
    for (Track track : movie.greenTracks(OptionalInt.empty())) {
      long[] run = {0, 0};
      movie.forEachSample(
          track,
          true,
          sample -> {
            if (sample.position < run[1] || sample.position > run[1] + LARGEST_GAP) {
              file.prefetch(run[0], run[1]);
              run[0] = Math.max(0, sample.position);
            }
            run[1] = sample.position + sample.size;
          });
      file.prefetch(run[0], run[1]);
    }
  }
}
