package org.greenmetadata.mpv;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/** Tells a graphics card's connector for the built-in panel from those for monitors. */
final class Connectors {
  private static final Pattern IN_SYSFS = Pattern.compile("card\\d+-.*");
  private static final Pattern BUILT_IN = Pattern.compile("(?i)(card\\d+-)?(eDP|LVDS|DSI).*");
  private static final Pattern EXTERNAL =
      Pattern.compile("(?i)(card\\d+-)?(HDMI|DP|DisplayPort|DVI|VGA|USB).*");

  private Connectors() {}

  /** Returns a device itself if it is a connector, its connectors if it is a card, or else none. */
  static List<Path> of(Path device) {
    try {
      Path real = device.toRealPath();
      List<Path> candidates =
          isConnector(real)
              ? List.of(real)
              : Sysfs.children(real.resolve("drm")).stream()
                  .flatMap(card -> Sysfs.children(card).stream())
                  .toList();
      return candidates.stream().filter(Connectors::isConnector).toList();
    } catch (IOException noDevice) {
      return List.of();
    }
  }

  static boolean isActivePanel(Path connector) {
    return BUILT_IN.matcher(nameOf(connector)).matches() && isConnected(connector);
  }

  /**
   * Returns whether a window is on the built-in panel alone.
   *
   * @param displays the window's displays; where the player cannot name them, no monitor may be
   *     connected
   */
  static boolean isOnThePanel(List<String> displays, Path sysfs) {
    if (displays.stream().anyMatch(EXTERNAL.asMatchPredicate())) {
      return false;
    }
    return displays.stream().anyMatch(BUILT_IN.asMatchPredicate())
        || Sysfs.devices(sysfs, "drm").stream()
            .noneMatch(
                connector ->
                    EXTERNAL.matcher(nameOf(connector)).matches() && isConnected(connector));
  }

  private static boolean isConnector(Path folder) {
    return IN_SYSFS.matcher(nameOf(folder)).matches();
  }

  private static boolean isConnected(Path connector) {
    return Sysfs.text(connector, "status").equals("connected")
        && !Sysfs.text(connector, "enabled").equals("disabled");
  }

  private static String nameOf(Path folder) {
    return String.valueOf(folder.getFileName());
  }
}
