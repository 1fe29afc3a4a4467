package org.greenmetadata.ffmpeg;

import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_FLAG_CORRUPT;
import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_FLAG_KEY;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_free;

import org.bytedeco.ffmpeg.avcodec.AVPacket;

/**
 * One picture's compressed data, ready for the decoder. The packet's timestamps are in the ticks of
 * {@link VideoStreamInfo#timescale}.
 *
 * @param switched whether the video has just moved to another PID or codec, which needs a new
 *     decoder
 * @param afterLoss whether pictures that this one may be predicted from are missing
 * @param hdr whether the container marks this part of the video as HDR
 */
record CodedPicture(
    AVPacket packet, int codecId, boolean switched, boolean afterLoss, boolean hdr) {
  boolean isKey() {
    return (packet.flags() & AV_PKT_FLAG_KEY) != 0;
  }

  boolean isCorrupt() {
    return (packet.flags() & AV_PKT_FLAG_CORRUPT) != 0;
  }

  void free() {
    av_packet_free(packet);
  }
}
