package org.greenmetadata.toolkit;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PushbackInputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.Timeline;
import org.greenmetadata.ffmpeg.DecodeOptions;
import org.greenmetadata.json.TimelineJson;
import org.greenmetadata.toolkit.internal.pipe.StreamMuxer;
import org.greenmetadata.toolkit.result.StreamSummary;
import org.greenmetadata.ts.internal.packets.RtpHeaders;
import org.greenmetadata.ts.internal.reading.MetadataScanner;
import org.greenmetadata.ts.internal.reading.StreamStart;
import org.greenmetadata.ts.internal.reading.TimelineCollector;

/** Muxes, and reads metadata, on a stream that can be read only once, such as a pipe. */
final class StreamJobs {
  /**
   * How much of a stream is read to recognise its format: so little that a live feed is not
   * delayed.
   */
  private static final int HEAD_BYTES = RtpHeaders.PROBE_BYTES;

  /** A live stream is decoded on few threads, since each thread delays the output by a frame. */
  private static final int LIVE_THREADS = 2;

  private StreamJobs() {}

  static StreamSummary mux(String name, InputStream in, OutputStream out, JobOptions options)
      throws FileException {
    return FileException.on(
        name,
        () -> {
          PushbackInputStream stream = new PushbackInputStream(in, HEAD_BYTES);
          byte[] head = peek(stream);
          if (kindOf(head, options) == FileKind.JSON) {
            throw new GreenMetadataException("is JSON, not a video");
          }
          RtpHeaders.refuseIn(head);
          DecodeOptions decoding =
              options.settings().lookAhead().isPresent() && !options.hasThreads()
                  ? options.decoding().withThreads(LIVE_THREADS)
                  : options.decoding();
          StreamMuxer muxer =
              new StreamMuxer(
                  Channels.newChannel(stream),
                  out,
                  options.settings(),
                  decoding,
                  options.program(),
                  options.pid());
          StreamStart start = muxer.start();
          TsSource.reportChosenProgram(
              name, options, start.pmt.program(), start.programs, start.pmt.videoPids());
          return muxer.run(warning -> options.sendNotice(name, Notice.Kind.WARNING, warning));
        });
  }

  static Timeline read(String name, InputStream in, JobOptions options) throws FileException {
    return FileException.on(
        name,
        () -> {
          PushbackInputStream stream = new PushbackInputStream(in, HEAD_BYTES);
          if (kindOf(peek(stream), options) == FileKind.JSON) {
            return TimelineJson.read(stream);
          }
          TimelineCollector collector = new TimelineCollector();
          MetadataScanner scanner = new MetadataScanner(options.program(), collector);
          byte[] block = new byte[1 << 16];
          for (int count = 0; count >= 0; count = stream.read(block)) {
            scanner.push(ByteBuffer.wrap(block, 0, count));
          }
          scanner.finish();
          if (scanner.program().isEmpty()) {
            throw new FileException(
                name, FileException.Problem.NO_METADATA, "it has no Green Metadata");
          }
          TsSource.reportDamagedSections(name, options, scanner.damagedSections());
          return collector.timeline(
              scanner.endTime(), scanner.isAnnounced(), scanner.damagedSections());
        });
  }

  private static byte[] peek(PushbackInputStream stream) throws IOException {
    byte[] head = stream.readNBytes(HEAD_BYTES);
    stream.unread(head);
    return head;
  }

  /**
   * Refuses the formats that cannot be piped. An unknown format passes, because a transport stream
   * may start with junk.
   */
  private static FileKind kindOf(byte[] head, JobOptions options) throws IOException {
    FileKind kind = FileKind.of(head);
    if (kind == FileKind.MP4 || kind == FileKind.XML || kind == FileKind.PLAYLIST) {
      throw new GreenMetadataException(
          "only a transport stream can come through a pipe, and this is "
              + (kind == FileKind.PLAYLIST ? "a playlist" : kind)
              + "; name the file instead");
    }
    TsSource.checkNoTrackIsAsked(options);
    return kind;
  }
}
