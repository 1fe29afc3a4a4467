package org.greenmetadata.mpv;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The properties of mpv that dimming depends on, as last heard. */
final class MpvState {
  static final List<String> OBSERVED =
      List.of(
          "contrast",
          "option-info/contrast/type",
          "brightness",
          "gamma",
          "fullscreen",
          "window-minimized",
          "display-names",
          "current-vo",
          "speed",
          "pause",
          "rebase-start-time",
          "pid",
          "working-directory",
          "path",
          "demuxer-start-time",
          "duration",
          "file-format",
          "current-tracks/video/albumart",
          "vid",
          "current-tracks/video/src-id",
          "video-out-params/gamma",
          "video-params/gamma",
          "video-params/colormatrix",
          "time-pos");

  /** Other outputs ignore the contrast. The null output shows nothing that could be wrong. */
  private static final Set<String> BRIGHTENING_OUTPUTS =
      Set.of("gpu", "gpu-next", "libmpv", "null");

  private static final Pattern BUILT_IN = Pattern.compile("(?i)(card\\d+-)?(eDP|LVDS|DSI).*");
  private static final Pattern EXTERNAL =
      Pattern.compile("(?i)(card\\d+-)?(HDMI|DP|DisplayPort|DVI|VGA|USB).*");

  private final Map<String, @Nullable Object> values = new HashMap<>();
  private boolean durationHasGrown;

  void put(String name, @Nullable Object value) {
    if (name.equals("duration")) {
      durationHasGrown =
          value instanceof Double seconds && (durationHasGrown || seconds > number(name, seconds));
    } else if (name.equals("path")) {
      durationHasGrown = false;
    }
    values.put(name, value);
  }

  double number(String name, double otherwise) {
    return values.get(name) instanceof Double number ? number : otherwise;
  }

  String text(String name) {
    return values.get(name) instanceof String text ? text : "";
  }

  boolean flag(String name) {
    return values.get(name) instanceof Boolean flag && flag;
  }

  /** Returns the frame's time on the file's own clock in microseconds, if one is shown. */
  OptionalLong micros() {
    double seconds =
        number("time-pos", Double.NaN)
            + (flag("rebase-start-time") ? number("demuxer-start-time", 0) : 0);
    return Double.isNaN(seconds)
        ? OptionalLong.empty()
        : OptionalLong.of(Math.round(1e6 * seconds));
  }

  /** Returns what relative names count from. mpv's own word comes from PWD, which may be stale. */
  Path folder() {
    Path process = Path.of("/proc", Long.toString((long) number("pid", 0)));
    return Sysfs.text(process, "comm").equals("mpv")
        ? process.resolve("cwd")
        : Path.of(text("working-directory"));
  }

  /** Returns false for sound, also with a cover, and for a playlist. */
  boolean showsAFilm() {
    return !text("video-params/gamma").isEmpty() && !flag("current-tracks/video/albumart");
  }

  /**
   * Returns whether mpv only guesses the duration from what it has read, as for Matroska that was
   * written to a pipe.
   */
  boolean guessesDuration() {
    return durationHasGrown && text("file-format").equals("mkv");
  }

  boolean takesFractions() {
    return Set.of("Float", "Double").contains(text("option-info/contrast/type"));
  }

  /** Returns why the picture cannot be brightened as the model has it, or null. */
  @Nullable String pictureProblem() {
    if (text("video-params/gamma").isEmpty()) {
      return "no video";
    }
    if (Stream.of("video-params/gamma", "video-out-params/gamma")
            .map(this::text)
            .anyMatch(Set.of("pq", "hlg")::contains)
        || text("video-params/colormatrix").equals("dolbyvision")) {
      return "HDR";
    }
    if (number("brightness", 0) != 0 || number("gamma", 0) != 0) {
      return "mpv's brightness or gamma is set";
    }
    return BRIGHTENING_OUTPUTS.contains(text("current-vo"))
        ? null
        : "this video output cannot brighten";
  }

  /** Where mpv cannot name its display, no other than the panel may be connected. */
  boolean isOnThePanel(BooleanSupplier externalConnected) {
    List<String> names =
        values.get("display-names") instanceof List<?> list
            ? list.stream().map(String::valueOf).toList()
            : List.of();
    if (names.stream().anyMatch(MpvState::isExternal)) {
      return false;
    }
    return names.stream().anyMatch(BUILT_IN.asMatchPredicate())
        || !externalConnected.getAsBoolean();
  }

  static boolean isExternal(String connector) {
    return EXTERNAL.matcher(connector).matches();
  }
}
