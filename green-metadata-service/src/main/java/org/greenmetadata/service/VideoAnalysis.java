package org.greenmetadata.service;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.util.Arrays;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.Transfer;
import org.greenmetadata.ffmpeg.Analysis;
import org.greenmetadata.ffmpeg.VideoReader;
import org.greenmetadata.generate.GeneratorSettings;
import org.greenmetadata.internal.Ticks;
import org.greenmetadata.isobmff.Mp4File;
import org.greenmetadata.toolkit.FileException;
import org.greenmetadata.toolkit.GreenFile;
import org.greenmetadata.toolkit.GreenMetadata;

/**
 * Decodes a video once, and holds the two results that the service caches. Neither depends on the
 * client's display.
 */
final class VideoAnalysis {
  /** An MP4 with only the Green Metadata track. */
  final byte[] metadata;

  /** The stored form of the video's {@link FloorTable}, from which backlight files are made. */
  final byte[] floors;

  VideoAnalysis(SeekableByteChannel video, GreenMetadata toolkit, GeneratorSettings settings)
      throws IOException {
    try (GreenFile file =
            toolkit.open(
                "the video",
                video.size(),
                (position, target) -> video.position(position).read(target));
        VideoReader reader = file.openReader()) {
      long timescale = reader.timescale();
      FloorTable table = new FloorTable();
      int[] undimmed = new int[FloorTable.MEASURE.levelCount()];
      Arrays.fill(undimmed, 255);
      Analysis analysis =
          Analysis.<int[]>of(
              reader,
              settings,
              () -> (index, picture) -> FloorTable.MEASURE.floors(picture),
              VideoReader.Results.substituting(
                  undimmed,
                  (time, frameFloors) -> table.add(Ticks.toMicros(time, timescale), frameFloors)));
      ByteArrayOutputStream track = new ByteArrayOutputStream();
      Mp4File.writeMetadataOnly(analysis.timeline(), Channels.newChannel(track));
      metadata = track.toByteArray();
      floors =
          table.finish(
              Ticks.toMicros(analysis.timeline().endTime(), timescale),
              analysis.transfer() != Transfer.SDR);
    } catch (FileException e) {
      // The file's name is dropped for clients. A GreenMetadataException marks the video as bad
      // until it changes, while a plain IOException is tried again.
      throw e.problem() == FileException.Problem.IO
          ? new IOException(e.reason(), e)
          : new GreenMetadataException(e.reason());
    }
  }
}
