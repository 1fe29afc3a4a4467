package org.greenmetadata.ffmpeg;

import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_DATA_DOVI_CONF;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_side_data_get;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_SPC_IPT_C2;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_TRC_ARIB_STD_B67;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_TRC_SMPTE2084;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_TRC_UNSPECIFIED;
import static org.bytedeco.ffmpeg.global.avutil.AV_FRAME_DATA_DOVI_RPU_BUFFER;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_get_side_data;

import org.bytedeco.ffmpeg.avcodec.AVCodecParameters;
import org.bytedeco.ffmpeg.avcodec.AVPacketSideData;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.greenmetadata.Transfer;

/**
 * Finds the transfer function (SDR, PQ or HLG) that a container or a frame signals. Dolby Vision
 * counts as HDR unless it has an SDR base layer, since HDR pictures must not be dimmed.
 */
final class HdrDetection {
  /** The byte offset of dv_bl_signal_compatibility_id in FFmpeg's Dolby Vision configuration. */
  private static final int COMPATIBILITY_ID_OFFSET = 7;

  private static final int SDR_BASE_LAYER = 2;
  private static final int HLG_BASE_LAYER = 4;

  private HdrDetection() {}

  static Transfer of(AVCodecParameters stream) {
    AVPacketSideData dolbyVision =
        av_packet_side_data_get(
            stream.coded_side_data(), stream.nb_coded_side_data(), AV_PKT_DATA_DOVI_CONF);
    int baseLayer =
        dolbyVision == null || dolbyVision.size() <= COMPATIBILITY_ID_OFFSET
            ? SDR_BASE_LAYER
            : dolbyVision.data().get(COMPATIBILITY_ID_OFFSET);
    return baseLayer == SDR_BASE_LAYER
        ? of(stream.color_trc())
        : baseLayer == HLG_BASE_LAYER ? Transfer.HLG : Transfer.PQ;
  }

  static Transfer of(AVFrame frame) {
    // Dolby Vision without a base layer names no transfer function, and has its own colour space.
    boolean dolbyVision =
        frame.color_trc() == AVCOL_TRC_UNSPECIFIED
            && av_frame_get_side_data(frame, AV_FRAME_DATA_DOVI_RPU_BUFFER) != null;
    return dolbyVision || frame.colorspace() == AVCOL_SPC_IPT_C2
        ? Transfer.PQ
        : of(frame.color_trc());
  }

  /** Returns whether a Dolby Vision profile has no base layer that other players could show. */
  static boolean lacksBaseLayer(int dolbyVisionProfile) {
    return dolbyVisionProfile == 5 || dolbyVisionProfile == 20;
  }

  private static Transfer of(int characteristic) {
    return switch (characteristic) {
      case AVCOL_TRC_SMPTE2084 -> Transfer.PQ;
      case AVCOL_TRC_ARIB_STD_B67 -> Transfer.HLG;
      default -> Transfer.SDR;
    };
  }
}
