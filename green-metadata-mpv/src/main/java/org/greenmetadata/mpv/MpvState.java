package org.greenmetadata.mpv;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The last reported values of the mpv properties that dimming depends on. The getters return a
 * default for a property that is unset or has another type.
 */
final class MpvState {
  /**
   * The properties that are needed besides those of {@link PictureCheck} and {@link
   * StreamRequests}.
   */
  private static final List<String> PLAYBACK_PROPERTIES =
      List.of(
          "contrast",
          "option-info/contrast/type",
          "fullscreen",
          "window-minimized",
          "focused",
          "display-names",
          "speed",
          "pause",
          "container-fps",
          "rebase-start-time",
          "pid",
          "working-directory",
          "path",
          "demuxer-start-time",
          "duration",
          "file-format",
          "current-tracks/video/image",
          "vid",
          "current-tracks/video/src-id",
          "time-pos");

  /**
   * All properties to observe. mpv reports changes in this order, and {@code time-pos} is last so
   * that the other properties are up to date when a frame's time arrives.
   */
  static final List<String> OBSERVED =
      Stream.of(PictureCheck.PROPERTIES, StreamRequests.PROPERTIES, PLAYBACK_PROPERTIES)
          .flatMap(List::stream)
          .toList();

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
    return flag(name, false);
  }

  boolean flag(String name, boolean otherwise) {
    return values.get(name) instanceof Boolean flag ? flag : otherwise;
  }

  List<?> list(String name) {
    return values.get(name) instanceof List<?> list ? list : List.of();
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

  /**
   * Returns the folder that mpv's relative paths start from. {@code /proc} is preferred, because
   * mpv's {@code working-directory} comes from {@code PWD}, which may be stale.
   */
  Path folder() {
    Path process = Path.of("/proc", Long.toString((long) number("pid", 0)));
    return Sysfs.text(process, "comm").equals("mpv")
        ? process.resolve("cwd")
        : Path.of(text("working-directory"));
  }

  /**
   * Returns whether mpv shows moving video, and not a still image, a playlist or audio, even with
   * cover art.
   */
  boolean showsVideo() {
    return !text("video-params/gamma").isEmpty() && !flag("current-tracks/video/image");
  }

  /**
   * Returns whether mpv only guesses the duration from what it has read, as for Matroska that was
   * written to a pipe.
   */
  boolean isDurationEstimated() {
    return durationHasGrown && text("file-format").equals("mkv");
  }

  /** Returns whether {@code contrast} takes fractions. In older mpv it takes only whole numbers. */
  boolean hasFractionalContrast() {
    return Set.of("Float", "Double").contains(text("option-info/contrast/type"));
  }
}
