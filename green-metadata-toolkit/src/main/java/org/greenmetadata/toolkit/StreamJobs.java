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
import org.greenmetadata.ts.internal.reading.MetadataScanner;
import org.greenmetadata.ts.internal.reading.StreamStart;
import org.greenmetadata.ts.internal.reading.TimelineCollector;

/** The jobs on a stream that can be read only once. */
final class StreamJobs {
  /** Enough to tell a format, and soon there in a live feed. */
  private static final int HEAD_BYTES = 1024;

  /** Each further thread of the decoder holds a frame back. */
  private static final int LIVE_THREADS = 2;

  private StreamJobs() {}

  static StreamSummary mux(String name, InputStream in, OutputStream out, GreenMetadata options)
      throws FileException {
    return FileException.on(
        name,
        () -> {
          PushbackInputStream stream = new PushbackInputStream(in, HEAD_BYTES);
          if (kindOf(stream, options) == FileKind.JSON) {
            throw new GreenMetadataException("is JSON, not a video");
          }
          DecodeOptions decoding =
              options.settings.lookAhead().isPresent() && !options.hasThreads
                  ? options.decoding.withThreads(LIVE_THREADS)
                  : options.decoding;
          StreamMuxer muxer =
              new StreamMuxer(
                  Channels.newChannel(stream), out, options.settings, options.program, options.pid);
          StreamStart start = muxer.start();
          if (options.program.isEmpty() && start.programs.size() > 1) {
            options.tell(
                name,
                Notice.Kind.CHOICE,
                "using program " + start.pmt.program() + " of " + start.programs);
          }
          options.tellVideoOf(name, start.pmt.videoPids());
          return muxer.run(decoding, warning -> options.tell(name, Notice.Kind.WARNING, warning));
        });
  }

  static Timeline read(String name, InputStream in, GreenMetadata options) throws FileException {
    return FileException.on(
        name,
        () -> {
          PushbackInputStream stream = new PushbackInputStream(in, HEAD_BYTES);
          if (kindOf(stream, options) == FileKind.JSON) {
            return TimelineJson.read(stream);
          }
          TimelineCollector collector = new TimelineCollector();
          MetadataScanner scanner = new MetadataScanner(options.program, collector);
          byte[] block = new byte[1 << 16];
          for (int count = 0; count >= 0; count = stream.read(block)) {
            scanner.push(ByteBuffer.wrap(block, 0, count));
          }
          scanner.finish();
          if (scanner.program().isEmpty()) {
            throw new FileException(
                name, FileException.Problem.NO_METADATA, "it has no Green Metadata");
          }
          if (scanner.damagedSections() > 0) {
            options.tell(
                name,
                Notice.Kind.WARNING,
                scanner.damagedSections() + " damaged metadata sections were skipped");
          }
          return collector.timeline(
              scanner.endTime(), scanner.isAnnounced(), scanner.damagedSections());
        });
  }

  /** A feed may start with junk, so what is nothing else may still be a transport stream. */
  private static FileKind kindOf(PushbackInputStream stream, GreenMetadata options)
      throws IOException {
    byte[] head = stream.readNBytes(HEAD_BYTES);
    stream.unread(head);
    FileKind kind = FileKind.of(head);
    if (kind == FileKind.MP4 || kind == FileKind.XML || kind == FileKind.PLAYLIST) {
      throw new GreenMetadataException(
          "only a transport stream can come through a pipe, and this is "
              + (kind == FileKind.PLAYLIST ? "a playlist" : kind)
              + "; name the file instead");
    }
    if (options.track.isPresent()) {
      throw new GreenMetadataException("a transport stream has programs, not tracks");
    }
    return kind;
  }
}
