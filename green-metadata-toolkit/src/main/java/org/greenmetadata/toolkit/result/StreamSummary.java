package org.greenmetadata.toolkit.result;

import java.util.List;

/**
 * The result of analysing and muxing a transport stream in one pass. Immutable.
 *
 * @param frames the frames decoded
 * @param unmeasuredFrames the pictures that are left undimmed, because they could not be measured
 * @param missedFrames the frames that miss a level's target, because the look-ahead was too short
 *     to raise the backlight in time
 * @param samples the number of samples
 * @param seconds the duration
 * @param levels the quality levels of the first variant, with their modelled savings on the default
 *     display
 */
public record StreamSummary(
    long frames,
    long unmeasuredFrames,
    long missedFrames,
    long samples,
    double seconds,
    List<Summary.Level> levels) {}
