package org.greenmetadata.service;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import org.greenmetadata.Timeline;
import org.greenmetadata.Transfer;
import org.greenmetadata.ffmpeg.DecodeOptions;
import org.greenmetadata.ffmpeg.VideoReader;
import org.greenmetadata.generate.GeneratorSettings;
import org.greenmetadata.generate.MetadataGenerator;
import org.greenmetadata.internal.Limits;
import org.greenmetadata.internal.Ticks;
import org.greenmetadata.internal.analysis.FrameFeed;
import org.greenmetadata.isobmff.Mp4File;
import org.greenmetadata.picture.HistogramCounter;
import org.greenmetadata.ts.TsFile;
import org.greenmetadata.ts.TsOptions;

/** The device-independent phase: one pass over a video gives its metadata and its floors. */
final class VideoAnalysis {
  final byte[] metadata;
  final byte[] floors;

  private static final class Frame {
    final FrameFeed.Measured forMetadata;
    final int[] ssimFloors;

    Frame(FrameFeed.Measured forMetadata, int[] ssimFloors) {
      this.forMetadata = forMetadata;
      this.ssimFloors = ssimFloors;
    }
  }

  VideoAnalysis(SeekableByteChannel video, DecodeOptions options) throws IOException {
    GeneratorSettings settings = GeneratorSettings.DEFAULT;
    try (VideoReader reader = VideoReader.open(video, withVideoOf(video, options))) {
      long timescale = reader.timescale();
      Timeline.Builder samples = Timeline.builder(settings.format(timescale));
      FrameFeed feed =
          new FrameFeed(settings, new MetadataGenerator(settings, timescale, samples::add));
      FloorTable table = new FloorTable();
      long end =
          reader.<Frame>measure(
              () -> {
                HistogramCounter counter = new HistogramCounter();
                return (index, picture) ->
                    new Frame(
                        feed.measure(index, picture, counter), FloorTable.MEASURE.floors(picture));
              },
              (time, frame) -> {
                feed.add(time, frame.forMetadata);
                table.add(Ticks.toMicros(time, timescale), frame.ssimFloors);
              });
      feed.finish();
      ByteArrayOutputStream file = new ByteArrayOutputStream();
      Mp4File.writeMetadataOnly(samples.build(end), Channels.newChannel(file));
      metadata = file.toByteArray();
      floors = table.finish(Ticks.toMicros(end, timescale), reader.transfer() != Transfer.SDR);
    }
  }

  private static DecodeOptions withVideoOf(SeekableByteChannel video, DecodeOptions options)
      throws IOException {
    byte[] head = Channels.newInputStream(video).readNBytes(Limits.HEAD_BYTES);
    // Neither container is closed: the decoder goes on with the channel.
    if (!Mp4File.recognizes(head)) {
      return TsFile.recognizes(head)
          ? options.withVideoId(TsFile.open(video, TsOptions.DEFAULT).videoId())
          : options;
    }
    Mp4File mp4 = Mp4File.open(video);
    mp4.checkComplete();
    return options.withVideoId(mp4.videoId());
  }
}
