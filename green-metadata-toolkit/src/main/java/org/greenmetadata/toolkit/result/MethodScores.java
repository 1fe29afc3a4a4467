package org.greenmetadata.toolkit.result;

import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.greenmetadata.json.JsonText;
import org.jspecify.annotations.Nullable;

/**
 * The result of comparing dimming methods on one video. Immutable.
 *
 * @param frames the number of frames
 * @param methods a score for each method
 */
public record MethodScores(long frames, List<Score> methods) {
  /**
   * One method's result. Immutable.
   *
   * @param name the method's name, such as "green" or "ssim"
   * @param setting the method's threshold in words, such as "40 dB"
   * @param saving the modelled share of the display's power saved, 0 to 1
   * @param psnr over all frames, in dB
   * @param worstPsnr the PSNR of the worst frame, in dB
   * @param ssim the mean over a sample of the frames
   * @param deltaE the mean CIE 1976 colour difference over the same frames
   * @param largestStep the largest relative change of the backlight between two frames; 0.01 is 1 %
   * @param framesUnderFloor how many frames got less backlight than the method's own threshold
   *     allows; empty for a method without a threshold for each frame
   */
  public record Score(
      String name,
      String setting,
      double saving,
      double psnr,
      double worstPsnr,
      double ssim,
      double deltaE,
      double largestStep,
      OptionalLong framesUnderFloor) {
    /**
     * {@return a new map of the fields, with the names and units of {@code greenmeta compare
     * --json}}
     */
    public Map<String, @Nullable Object> jsonFields() {
      return JsonText.object(
          "name",
          name,
          "setting",
          setting,
          "modelledSavingPercent",
          100 * saving,
          "psnr",
          psnr,
          "worstFramePsnr",
          worstPsnr,
          "ssim",
          ssim,
          "deltaE",
          deltaE,
          "largestBacklightStepPercent",
          100 * largestStep,
          "framesUnderFloor",
          framesUnderFloor.isPresent() ? framesUnderFloor.getAsLong() : null);
    }
  }
}
