package org.greenmetadata.toolkit.result;

import java.util.List;

/**
 * What a stream got while it passed. Immutable.
 *
 * @param frames the frames decoded
 * @param unmeasuredFrames the pictures that are left undimmed, because they could not be measured
 * @param missedFrames the frames that miss a level's target, for want of look-ahead
 * @param samples the number of samples
 * @param seconds the duration
 * @param levels those of the first variant, with their savings on the default display
 */
public record StreamSummary(
    long frames,
    long unmeasuredFrames,
    long missedFrames,
    long samples,
    double seconds,
    List<Summary.Level> levels) {}
