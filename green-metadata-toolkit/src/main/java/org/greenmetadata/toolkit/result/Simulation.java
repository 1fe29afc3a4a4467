package org.greenmetadata.toolkit.result;

/**
 * The result of playing a video through the optimizer. Immutable.
 *
 * @param frames the number of frames shown
 * @param contrastFrames those shown with a contrast window
 * @param saving the modelled share of the display's power saved, 0 to 1
 * @param worstPsnr of the frames without a window, in dB; infinite if none clips. Without pictures
 *     it is the lowest that a sample states.
 * @param largestStep the largest relative change of the clip level that the backlight gives
 * @param largestBacklightStep the largest relative change of the backlight
 */
public record Simulation(
    long frames,
    long contrastFrames,
    double saving,
    double worstPsnr,
    double largestStep,
    double largestBacklightStep) {}
