package org.greenmetadata.ffmpeg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_DATA_DOVI_CONF;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_side_data_new;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_parameters_alloc;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_parameters_free;
import static org.bytedeco.ffmpeg.global.avutil.AV_FRAME_DATA_DOVI_RPU_BUFFER;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_alloc;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_free;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_new_side_data;

import java.util.stream.IntStream;
import org.bytedeco.ffmpeg.avcodec.AVCodecParameters;
import org.bytedeco.ffmpeg.avcodec.AVPacketSideData;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.greenmetadata.Transfer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Transfer characteristics and matrices are given by their numbers in ITU-T H.273. */
class HdrDetectionTest {
  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "BT.709,                            1,  1,  false, SDR",
    "untagged,                          2,  2,  false, SDR",
    "BT.2020 colours alone,             14, 9,  false, SDR",
    "SMPTE ST 2084,                     16, 9,  false, PQ",
    "ARIB STD-B67,                      18, 9,  false, HLG",
    "Dolby Vision without a base layer, 2,  2,  true,  PQ",
    "Dolby Vision over SDR,             1,  1,  true,  SDR",
    "Dolby Vision's IPT colours,        2,  15, false, PQ"
  })
  void readsAFrame(
      String name, int characteristic, int matrix, boolean dolbyVision, Transfer expected) {
    AVFrame frame = av_frame_alloc().color_trc(characteristic).colorspace(matrix);
    if (dolbyVision) {
      av_frame_new_side_data(frame, AV_FRAME_DATA_DOVI_RPU_BUFFER, 1);
    }
    Transfer found = HdrDetection.of(frame);
    av_frame_free(frame);
    assertThat(found).isEqualTo(expected);
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "BT.709,                            1,  ,  SDR",
    "SMPTE ST 2084,                     16, ,  PQ",
    "Dolby Vision without a base layer, 2,  0, PQ",
    "Dolby Vision over HDR10,           2,  1, PQ",
    "Dolby Vision over SDR,             1,  2, SDR",
    "Dolby Vision over HLG,             2,  4, HLG"
  })
  void readsAContainer(String name, int characteristic, Byte compatibilityId, Transfer expected) {
    AVCodecParameters stream = avcodec_parameters_alloc().color_trc(characteristic);
    if (compatibilityId != null) {
      AVPacketSideData record =
          av_packet_side_data_new(
              new AVPacketSideData(null), new int[1], AV_PKT_DATA_DOVI_CONF, 9, 0);
      // Version 1.0, profile 8, level 6, with an RPU and a base layer but no enhancement layer.
      record.data().put(new byte[] {1, 0, 8, 6, 1, 0, 1, compatibilityId, 0});
      stream.coded_side_data(record).nb_coded_side_data(1);
    }
    Transfer found = HdrDetection.of(stream);
    avcodec_parameters_free(stream);
    assertThat(found).isEqualTo(expected);
  }

  @Test
  void onlyProfiles5And20NeverHaveABaseLayer() {
    assertThat(IntStream.rangeClosed(-1, 127).filter(HdrDetection::lacksBaseLayer))
        .containsExactly(5, 20);
  }
}
