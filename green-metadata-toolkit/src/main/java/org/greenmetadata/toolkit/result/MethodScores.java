package org.greenmetadata.toolkit.result;

import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.greenmetadata.json.JsonText;
import org.jspecify.annotations.Nullable;

/**
 * Every method's result on one video. Immutable.
 *
 * @param frames the number of frames
 * @param methods a score for each method
 */
public record MethodScores(long frames, List<Score> methods) {
  /**
   * One method's result. Immutable.
   *
   * @param name the method, as docs/methods.md has it
   * @param setting its threshold, in words
   * @param saving the modelled share of the display's power saved, 0 to 1
   * @param psnr over all frames, in dB
   * @param worstPsnr that of the worst frame
   * @param ssim the mean over a sample of the frames
   * @param deltaE the mean CIE 1976 colour difference over the same frames
   * @param largestStep the largest relative change of the backlight
   * @param framesUnderFloor how many frames were dimmed too far; nothing for a method without
   *     floors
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
    /** Returns the fields by the names that {@code compare --json} gives them. */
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
