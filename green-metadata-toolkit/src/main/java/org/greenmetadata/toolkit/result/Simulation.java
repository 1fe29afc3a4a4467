package org.greenmetadata.toolkit.result;

/**
 * The result of playing a video through the optimizer. Immutable.
 *
 * @param frames the number of frames shown
 * @param contrastFrames how many frames were shown with a contrast window, which stretches a range
 *     of pixel values to save more
 * @param saving the modelled share of the display's power saved, 0 to 1
 * @param worstPsnr the lowest PSNR in dB of the frames without a contrast window; infinite if no
 *     pixel clips. Without pictures it is the lowest PSNR that a sample states.
 * @param largestStep the largest relative change between two frames of the clip level, which is the
 *     highest pixel value that the dimmed display can show; 0.01 is 1 %
 * @param largestBacklightStep the largest relative change of the backlight between two frames
 */
public record Simulation(
    long frames,
    long contrastFrames,
    double saving,
    double worstPsnr,
    double largestStep,
    double largestBacklightStep) {}
