package org.greenmetadata.toolkit.internal.pipe;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.ReadableByteChannel;
import java.util.OptionalInt;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.ffmpeg.DecodeOptions;
import org.greenmetadata.ffmpeg.VideoFrame;
import org.greenmetadata.ffmpeg.VideoReader;
import org.greenmetadata.generate.FrameMeter;
import org.greenmetadata.generate.MeasuredFrame;
import org.greenmetadata.ts.internal.packets.Pmt;
import org.greenmetadata.ts.internal.reading.DecodingTimes;
import org.greenmetadata.ts.internal.reading.StreamStart;

/**
 * Measures the last pictures before a pause in a stream's video. The stream's decoder keeps them
 * until more follow, and draining it would lose the references that later pictures need. So a
 * second decoder takes the latest packets as a stream that ends.
 */
final class PicturesBeforePause {
  private PicturesBeforePause() {}

  /**
   * Measures each picture that is shown between two times and can be decoded from the packets that
   * the stream has kept. Times are on the stream's continuous clock, in ticks of 90 kHz.
   */
  static void measure(
      DecodingTimes stream,
      long after,
      long upTo,
      FrameMeter meter,
      DecodeOptions decoding,
      VideoReader.Results<MeasuredFrame> results)
      throws IOException {
    byte[] packets = stream.recent.toBytes();
    try {
      Pmt pmt =
          StreamStart.read(
                  channelOf(packets),
                  OptionalInt.empty(),
                  table -> stream.isVideo(table.videoPid()))
              .pmt;
      // The short stream's clock knows of no earlier wrap or restart, but ends at the same picture.
      DecodingTimes shortStream = new DecodingTimes(pmt, (decodingTime, presentationTime) -> {});
      shortStream.push(ByteBuffer.wrap(packets));
      long shift = stream.lastArrivalTime() - shortStream.lastArrivalTime();
      try (VideoReader reader =
          VideoReader.openTransportStream(
              channelOf(packets), decoding.withVideoId(pmt.videoPid()))) {
        for (VideoFrame next = reader.next(); next != null; next = reader.next()) {
          try (VideoFrame frame = next) {
            if (frame.time() + shift > after && frame.time() + shift <= upTo) {
              results.accept(
                  frame.time() + shift,
                  frame.isMeasurable()
                      ? meter.measure(0, frame.picture())
                      : MeasuredFrame.UNMEASURED);
            }
          }
        }
      }
    } catch (GreenMetadataException lacksTablesOrKeyFrame) {
      // The caller counts the pictures that it does not get as unmeasured.
    }
  }

  private static ReadableByteChannel channelOf(byte[] bytes) {
    return Channels.newChannel(new ByteArrayInputStream(bytes));
  }
}
