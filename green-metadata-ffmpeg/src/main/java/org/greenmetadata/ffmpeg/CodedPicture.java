package org.greenmetadata.ffmpeg;

import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_FLAG_CORRUPT;
import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_FLAG_KEY;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_free;

import org.bytedeco.ffmpeg.avcodec.AVPacket;

/**
 * A packet for the decoder. Its timestamps are in ticks.
 *
 * @param switched whether it starts another stream, which needs a fresh decoder
 * @param afterLoss whether pictures that it may refer to are missing
 * @param hdr whether the container says so of this part of the video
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
