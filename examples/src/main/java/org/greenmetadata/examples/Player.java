package org.greenmetadata.examples;

import java.awt.GraphicsEnvironment;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import javax.swing.SwingUtilities;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.mpv.Battery;
import org.greenmetadata.mpv.Panel;
import org.greenmetadata.toolkit.FileException;

/**
 * A player without sound that shows what a dimmed display would, and can drive a real backlight.
 */
public final class Player {
  private static final String USAGE =
      "usage: examples/run Player VIDEO [--service URL [--name NAME]] [--hardware [--sysfs DIR]]";

  private Player() {}

  public static void main(String[] args) throws InterruptedException {
    Map<String, String> options = new HashMap<>();
    for (int i = 1; i < args.length; i++) {
      boolean hasValue =
          Set.of("--service", "--name", "--sysfs").contains(args[i]) && i + 1 < args.length;
      options.put(
          hasValue || args[i].equals("--hardware") ? args[i] : "unknown",
          hasValue ? args[++i] : "");
    }
    if (args.length == 0 || options.containsKey("unknown") || GraphicsEnvironment.isHeadless()) {
      System.err.println(
          args.length == 0 || options.containsKey("unknown")
              ? USAGE
              : "the player needs a display");
      System.exit(2);
    }
    Path video = Path.of(args[0]);
    try {
      play(video, options);
      System.exit(0);
    } catch (IOException | IllegalArgumentException e) {
      System.err.println(
          e instanceof FileException
              ? e.getMessage()
              : e instanceof NoSuchFileException
                  ? e.getMessage() + ": no such file"
                  : video + ": " + e.getMessage());
      System.exit(1);
    }
  }

  private static void play(Path video, Map<String, String> options)
      throws IOException, InterruptedException {
    Path sysfs = Path.of(options.getOrDefault("--sysfs", "/sys"));
    try (Panel panel = options.containsKey("--hardware") ? Panel.open(sysfs, null) : null;
        Playback playback =
            new Playback(
                video,
                panel == null ? DisplayProfile.DEFAULT : panel.fitted(DisplayProfile.DEFAULT))) {
      if (panel != null) {
        // Closing the panel restores the user's brightness, and Ctrl-C would skip that.
        Runtime.getRuntime().addShutdownHook(new Thread(() -> restore(panel)));
      }
      String service = options.get("--service");
      String name = options.getOrDefault("--name", String.valueOf(video.getFileName()));
      URI route = service == null ? null : metadataRoute(URI.create(service), name);
      playback.lookUp(client -> route == null ? client.find(video) : client.readSideFile(route));
      PlayerWindow window =
          new PlayerWindow(playback, String.valueOf(video.getFileName()), panel != null);
      SwingUtilities.invokeLater(window::open);
      while (!window.isClosed()) {
        if (panel != null) {
          Battery.read(sysfs).ifPresent(battery -> playback.setBattery(battery.percent()));
        }
        Playback.Frame shown = playback.awaitFrame();
        if (shown != null) {
          if (panel != null) {
            panel.set(shown.adjustment().backlight());
          }
          window.show(shown);
        }
      }
    }
  }

  /** Returns where the backlight service has the metadata of a video in its media folder. */
  static URI metadataRoute(URI service, String name) {
    return URI.create(
        service.toString().replaceFirst("/*$", "")
            + "/v1/metadata?video="
            + URLEncoder.encode(name, StandardCharsets.UTF_8));
  }

  private static void restore(Panel panel) {
    try {
      panel.close();
    } catch (IOException e) {
      System.err.println(e.getMessage());
    }
  }
}
