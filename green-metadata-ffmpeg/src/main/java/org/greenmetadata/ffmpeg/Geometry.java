package org.greenmetadata.ffmpeg;

import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_DATA_DISPLAYMATRIX;
import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_DATA_FRAME_CROPPING;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_side_data_get;
import static org.bytedeco.ffmpeg.global.avutil.av_display_rotation_get;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.bytedeco.ffmpeg.avcodec.AVPacketSideData;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.javacpp.IntPointer;
import org.jspecify.annotations.Nullable;

/** Reads the rotation and the cropping that a container prescribes for a video's pictures. */
final class Geometry {
  private Geometry() {}

  /** Returns the clockwise rotation, rounded to 0, 90, 180 or 270 degrees. */
  static int rotationDegrees(AVStream stream) {
    AVPacketSideData matrix = sideData(stream, AV_PKT_DATA_DISPLAYMATRIX);
    return matrix == null
        ? 0
        : 90
            * Math.floorMod(
                Math.round(-av_display_rotation_get(new IntPointer(matrix.data())) / 90), 4);
  }

  static VideoStreamInfo.Crop crop(AVStream stream) {
    AVPacketSideData crop = sideData(stream, AV_PKT_DATA_FRAME_CROPPING);
    if (crop == null || crop.size() < 4 * Integer.BYTES) {
      return VideoStreamInfo.Crop.NONE;
    }
    ByteBuffer sides =
        crop.data().capacity(crop.size()).asByteBuffer().order(ByteOrder.LITTLE_ENDIAN);
    return new VideoStreamInfo.Crop(sides.getInt(), sides.getInt(), sides.getInt(), sides.getInt());
  }

  private static @Nullable AVPacketSideData sideData(AVStream stream, int type) {
    return av_packet_side_data_get(
        stream.codecpar().coded_side_data(), stream.codecpar().nb_coded_side_data(), type);
  }
}
