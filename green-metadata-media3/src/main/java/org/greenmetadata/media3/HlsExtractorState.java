package org.greenmetadata.media3;

import androidx.media3.common.C;

/**
 * The sections and the first picture's time that one HLS extractor has read. It reaches the
 * renderer as the {@code customData} of the video's format.
 */
final class HlsExtractorState {
  final SectionStore sections;

  /**
   * The player's time for the extractor's first picture, which starts a segment. Unset until that
   * picture is read.
   */
  volatile long firstPictureMicros = C.TIME_UNSET;

  HlsExtractorState(SectionStore sections) {
    this.sections = sections;
  }
}
