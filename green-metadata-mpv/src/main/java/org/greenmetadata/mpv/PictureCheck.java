package org.greenmetadata.mpv;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.greenmetadata.player.Reason;
import org.jspecify.annotations.Nullable;

/**
 * Checks mpv's properties for anything that rules dimming out. The metadata holds only if mpv shows
 * the file's own pixels at the file's own times, and the gain needs a video output that applies
 * {@code contrast}.
 */
final class PictureCheck {
  /** Options that change the pixels unless they are 0. */
  private static final List<String> ADJUSTMENTS =
      List.of("brightness", "gamma", "saturation", "hue", "sharpen");

  /** Options that change the pixels, or the light that they give, unless they are empty or auto. */
  private static final List<String> CONVERSIONS =
      List.of(
          "lavfi-complex",
          "lut",
          "image-lut",
          "target-lut",
          "icc-profile",
          "target-trc",
          "target-prim",
          "video-output-levels");

  static final List<String> PROPERTIES =
      Stream.of(
              ADJUSTMENTS,
              CONVERSIONS,
              List.of(
                  "vf",
                  "glsl-shaders",
                  "icc-profile-auto",
                  "gamma-auto",
                  "gamma-factor",
                  "correct-pts",
                  "current-demuxer",
                  "current-tracks/video/external",
                  "current-vo",
                  "video-out-params/gamma",
                  "video-params/gamma",
                  "video-params/colormatrix"))
          .flatMap(List::stream)
          .toList();

  /**
   * The video outputs that apply the contrast. {@code null} is allowed because it shows no picture.
   */
  private static final Set<String> BRIGHTENING_OUTPUTS =
      Set.of("gpu", "gpu-next", "libmpv", "null");

  /** Filters that deinterlace, crop or mirror, and so keep the pixels' values and times. */
  private static final Set<String> HARMLESS_FILTERS =
      Set.of(
          "yadif",
          "bwdif",
          "w3fdif",
          "estdif",
          "crop",
          "cropdetect",
          "idet",
          "hflip",
          "vflip",
          "transpose",
          "null");

  private PictureCheck() {}

  /** Returns why the picture must not be dimmed, if there is a reason. */
  static Optional<ExplainedReason> check(MpvState mpv) {
    if (Stream.of("video-params/gamma", "video-out-params/gamma")
            .map(mpv::text)
            .anyMatch(Set.of("pq", "hlg")::contains)
        || mpv.text("video-params/colormatrix").equals("dolbyvision")) {
      return Optional.of(new ExplainedReason(Reason.HDR, ""));
    }
    if (mpv.text("current-demuxer").equals("timeline")) {
      return Optional.of(
          new ExplainedReason(
              Reason.OTHER_CLOCK, "--no-ordered-chapters plays an edition in the file's order"));
    }
    if (!mpv.flag("correct-pts", true)) {
      return Optional.of(new ExplainedReason(Reason.OTHER_CLOCK, "switch mpv's correct-pts on"));
    }
    if (mpv.flag("current-tracks/video/external")) {
      return Optional.of(new ExplainedReason(Reason.OTHER_VIDEO, ""));
    }
    if (!BRIGHTENING_OUTPUTS.contains(mpv.text("current-vo"))) {
      return Optional.of(
          new ExplainedReason(Reason.CANNOT_BRIGHTEN, "use --vo=gpu or --vo=gpu-next"));
    }
    return alteringOption(mpv)
        .map(option -> new ExplainedReason(Reason.ALTERED_PICTURE, "reset mpv's " + option));
  }

  private static Optional<String> alteringOption(MpvState mpv) {
    if (!mpv.list("vf").stream().allMatch(PictureCheck::isHarmless)) {
      return Optional.of("vf");
    }
    if (!mpv.list("glsl-shaders").isEmpty()) {
      return Optional.of("glsl-shaders");
    }
    if (mpv.number("gamma-factor", 1) != 1) {
      return Optional.of("gamma-factor");
    }
    return Stream.of(
            Stream.of("icc-profile-auto", "gamma-auto").filter(mpv::flag),
            ADJUSTMENTS.stream().filter(name -> mpv.number(name, 0) != 0),
            CONVERSIONS.stream()
                .filter(name -> !mpv.text(name).isEmpty() && !mpv.text(name).equals("auto")))
        .flatMap(names -> names)
        .findFirst();
  }

  /**
   * Returns whether an entry of {@code vf} keeps the pixels' values and times. The entry is a map
   * with the filter's name, whether it is enabled, and its parameters.
   */
  private static boolean isHarmless(@Nullable Object entry) {
    if (!(entry instanceof Map<?, ?> filter)) {
      return false;
    }
    if (filter.get("enabled") instanceof Boolean enabled && !enabled) {
      return true;
    }
    String name = String.valueOf(filter.get("name"));
    if (name.equals("lavfi") && filter.get("params") instanceof Map<?, ?> parameters) {
      // A comma inside a filter's argument yields an unknown filter name, and so no dimming, which
      // is the safe error.
      return Stream.of(String.valueOf(parameters.get("graph")).split("[,;]", -1))
          .allMatch(part -> HARMLESS_FILTERS.contains(part.replaceFirst("(?s)=.*", "").strip()));
    }
    return HARMLESS_FILTERS.contains(name.replaceFirst("^lavfi-", ""));
  }
}
