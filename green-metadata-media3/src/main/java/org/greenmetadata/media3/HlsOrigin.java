package org.greenmetadata.media3;

import androidx.media3.common.C;

/** What one of HLS's extractors has found. It travels to the renderer in the video's format. */
final class HlsOrigin {
  final SectionStore sections;

  /** The player's time of the first picture, which starts a segment. */
  volatile long firstPicture = C.TIME_UNSET;

  HlsOrigin(SectionStore sections) {
    this.sections = sections;
  }
}
