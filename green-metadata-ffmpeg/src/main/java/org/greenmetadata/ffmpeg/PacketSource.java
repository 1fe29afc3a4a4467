package org.greenmetadata.ffmpeg;

import java.io.IOException;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.SeekableByteChannel;
import java.util.List;
import java.util.OptionalInt;
import java.util.OptionalLong;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.internal.Carriage;
import org.greenmetadata.internal.Text;
import org.greenmetadata.isobmff.Mp4File;
import org.greenmetadata.isobmff.internal.reading.Mp4Video;
import org.greenmetadata.ts.TsFile;
import org.greenmetadata.ts.TsOptions;
import org.greenmetadata.ts.internal.packets.Pmt;
import org.greenmetadata.ts.internal.reading.StreamStart;
import org.greenmetadata.ts.internal.reading.VideoExtractor;
import org.jspecify.annotations.Nullable;

/**
 * Supplies one video's compressed pictures in decoding order, with what the container says about
 * them. Where the container's timestamps wrap or restart, the pictures' timestamps keep rising.
 */
interface PacketSource extends AutoCloseable {
  /** Returns the next picture, which the caller frees, or null at the end. */
  @Nullable CodedPicture read() throws IOException;

  /** Sets the codec parameters of a decoder that is about to be opened. */
  void configure(AVCodecContext decoder, int codecId);

  /** Returns what the container says of the video. */
  VideoStreamInfo info();

  /**
   * Returns whether the container's own list has a picture between two times in ticks. Calls go
   * forward in time.
   */
  boolean listsPictureBetween(long after, long before);

  /** Returns when the container says that the video ends, in ticks, if it does. */
  OptionalLong listedEnd();

  /** Returns whether the container broke off before its end. */
  boolean endedEarly();

  /** Returns how many timestamps so far were damaged. */
  long damagedStamps();

  /** Returns a sentence for each problem of the container that the user should be warned of. */
  List<String> warnings();

  /** Returns the share of the input read, 0 to 1. */
  double progress();

  /** Returns whether the pictures may come in real time. */
  default boolean isLive() {
    return false;
  }

  /** Throws if the file is cut off, in a way that FFmpeg would take for a short video. */
  default void checkUsable() throws IOException {}

  /** Goes to a key frame at or before a time in ticks, if the container allows it. */
  default void seek(long time) throws IOException {}

  @Override
  void close();

  /** Opens a video by its ID, or else the one that {@link Mp4File} or {@link TsFile} would take. */
  static PacketSource open(SeekableByteChannel channel, OptionalInt id) throws IOException {
    Carriage carriage = Carriage.of(Carriage.head(channel), TsFile::recognizes);
    Mp4Video mp4 = null;
    Pmt pmt = null;
    OptionalInt chosen = id;
    try {
      if (carriage == Carriage.MP4) {
        mp4 = new Mp4Video(channel, id);
        chosen = OptionalInt.of(mp4.id());
      } else if (carriage == Carriage.TS) {
        chosen =
            id.isPresent() ? id : OptionalInt.of(TsFile.open(channel, TsOptions.DEFAULT).videoId());
        pmt = VideoExtractor.findProgram(channel, chosen.getAsInt());
      }
    } catch (GreenMetadataException e) {
      // FFmpeg reads some files that our MP4 and TS parsers refuse. If FFmpeg fails too, the
      // caller gets FFmpeg's error.
    }
    return pmt != null && TsPacketSource.canParse(pmt)
        ? new TsPacketSource(channel.position(0), channel.size(), pmt)
        : DemuxerPacketSource.open(channel, chosen, mp4);
  }

  /**
   * Opens a transport stream that cannot seek, and takes the video with this PID or else the first.
   */
  static PacketSource openUnseekable(ReadableByteChannel stream, OptionalInt id)
      throws IOException {
    StreamStart start =
        StreamStart.read(
            stream, OptionalInt.empty(), pmt -> id.orElse(pmt.videoPid()) == pmt.videoPid());
    if (!TsPacketSource.canParse(start.pmt)) {
      throw new GreenMetadataException(
          Text.format(
              "its video (stream type 0x%02X) can be decoded only from a file",
              start.pmt.videoType()));
    }
    return new TsPacketSource(start.followedBy(stream), 0, start.pmt);
  }
}
