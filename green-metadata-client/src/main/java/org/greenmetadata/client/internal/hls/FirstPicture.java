package org.greenmetadata.client.internal.hls;

import java.io.IOException;
import java.net.URI;
import java.nio.channels.SeekableByteChannel;
import java.util.List;
import java.util.OptionalInt;
import java.util.OptionalLong;
import org.greenmetadata.client.internal.Addresses;
import org.greenmetadata.client.internal.Storage;
import org.greenmetadata.client.internal.StoredFile;
import org.greenmetadata.internal.Carriage;
import org.greenmetadata.internal.Limits;
import org.greenmetadata.internal.Ticks;
import org.greenmetadata.internal.carriage.FrameTimes;
import org.greenmetadata.isobmff.internal.boxes.Box;
import org.greenmetadata.isobmff.internal.boxes.ByteSource;
import org.greenmetadata.isobmff.internal.boxes.JoinedChannel;
import org.greenmetadata.isobmff.internal.reading.Movie;
import org.greenmetadata.isobmff.internal.reading.VideoTimes;
import org.greenmetadata.ts.TsFile;
import org.greenmetadata.ts.internal.writing.JoinedSegments;
import org.jspecify.annotations.Nullable;

/** Reads the timestamp of a media playlist's first picture, from its first segment's headers. */
public final class FirstPicture {
  /** Sound can come before the first picture, but not this much of it. */
  private static final int LARGEST_HEAD = 1 << 18;

  /** More than the media of any fragment. */
  private static final long IMAGINED_MEDIA_BYTES = 1L << 48;

  private FirstPicture() {}

  /** Returns the timestamp in microseconds, or an empty value if the segment has no video. */
  public static OptionalLong micros(Storage storage, URI playlist, Playlist.Segment segment)
      throws IOException {
    Playlist.Resource map = segment.map();
    byte[] initialization =
        map == null
            ? new byte[0]
            : read(storage.open(Addresses.resolve(playlist, map.address())), map, LARGEST_HEAD);
    StoredFile media = storage.open(Addresses.resolve(playlist, segment.resource().address()));
    for (int length = Limits.HEAD_BYTES; length <= LARGEST_HEAD; length *= 4) {
      byte[] head = read(media, segment.resource(), length);
      FrameTimes frames =
          Carriage.isMp4(initialization) ? inMp4(initialization, head) : inTs(initialization, head);
      if (frames != null) {
        return OptionalLong.of(Ticks.toMicros(frames.startTime(), frames.timescale()));
      }
      if (head.length < length) {
        break;
      }
    }
    return OptionalLong.empty();
  }

  private static byte[] read(StoredFile file, Playlist.Resource resource, int atMost)
      throws IOException {
    long length =
        resource.length() == Playlist.WHOLE ? atMost : Math.min(atMost, resource.length());
    return file.read(resource.start(), resource.start() + length);
  }

  private static @Nullable FrameTimes inTs(byte[] initialization, byte[] head) throws IOException {
    if (!TsFile.recognizes(head)) {
      return null;
    }
    JoinedSegments stream = new JoinedSegments(JoinedChannel.of(List.of(initialization, head)));
    return stream.hasVideo() ? stream.frames() : null;
  }

  private static @Nullable FrameTimes inMp4(byte[] initialization, byte[] head) throws IOException {
    SeekableByteChannel known = JoinedChannel.of(List.of(initialization, head));
    long headersEnd = 0;
    for (Box box : Box.list(new ByteSource(known), null, 0, known.size())) {
      headersEnd = box.type.equals("moof") && box.missing == 0 ? box.end : headersEnd;
    }
    if (headersEnd == 0) {
      return null;
    }
    // The parser leaves out samples that lie past the file's end, so zeros stand in for the media.
    JoinedChannel.Part headers = (offset, target) -> known.position(offset).read(target);
    JoinedChannel.Part zeros =
        (offset, target) -> {
          int count = target.remaining();
          target.put(new byte[count]);
          return count;
        };
    Movie movie =
        new Movie(
            new ByteSource(
                new JoinedChannel(
                    List.of(headers, zeros), new long[] {headersEnd, IMAGINED_MEDIA_BYTES})));
    return movie.hasPictures() ? VideoTimes.frames(movie, movie.video(OptionalInt.empty())) : null;
  }
}
