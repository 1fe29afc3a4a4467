package org.greenmetadata.mpv;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Classifies a graphics card's display connectors by their names: eDP, LVDS and DSI lead to the
 * built-in panel, and HDMI, DisplayPort and the like to monitors.
 */
final class Connectors {
  private static final Pattern IN_SYSFS = Pattern.compile("card\\d+-.*");
  private static final Pattern BUILT_IN = Pattern.compile("(?i)(card\\d+-)?(eDP|LVDS|DSI).*");
  private static final Pattern EXTERNAL =
      Pattern.compile("(?i)(card\\d+-)?(HDMI|DP|DisplayPort|DVI|VGA|USB).*");

  private Connectors() {}

  /**
   * Returns the connectors of a sysfs device: the device itself if it is a connector, all of its
   * connectors if it is a graphics card, and otherwise none.
   */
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
   * @param displays the names of the displays that the window is on. If they do not show the kind
   *     of connector, the answer is true only while no monitor is connected.
   */
  static boolean isOnBuiltInPanel(List<String> displays, Path sysfs) {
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
