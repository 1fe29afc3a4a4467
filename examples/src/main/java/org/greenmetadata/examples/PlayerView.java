package org.greenmetadata.examples;

import java.awt.*;
import java.awt.image.BufferedImage;
import java.awt.image.DataBufferInt;
import java.util.Arrays;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.TreeMap;
import javax.swing.JComponent;
import org.greenmetadata.player.Adjustment;
import org.jspecify.annotations.Nullable;

/** Draws the original beside the dimmed display, and the backlight so far. */
@SuppressWarnings("serial")
final class PlayerView extends JComponent {
  private static final int PLOT_HEIGHT = 130;
  private static final int MARGIN = 12;

  private final Playback playback;
  private final boolean realBacklight;

  /** The backlight, from 0 to 1, for each tenth of a second that has been played. */
  private final NavigableMap<Integer, Double> history = new TreeMap<>();

  private Playback.@Nullable Frame shown;

  PlayerView(Playback playback, boolean realBacklight) {
    this.playback = playback;
    this.realBacklight = realBacklight;
  }

  /**
   * Applies the gain, and then simulates the dimmed backlight.
   *
   * @param dimming the factor on the pixel values, 0 to 1; it is 1 if a real backlight dims
   */
  static BufferedImage adjusted(BufferedImage original, Adjustment adjustment, double dimming) {
    byte[] table = new byte[256];
    adjustment.fillLookupTable(table);
    int[] values = new int[256];
    Arrays.setAll(values, value -> (int) Math.round((table[value] & 0xFF) * dimming));
    BufferedImage result =
        new BufferedImage(original.getWidth(), original.getHeight(), BufferedImage.TYPE_INT_RGB);
    int[] from = ((DataBufferInt) original.getRaster().getDataBuffer()).getData();
    Arrays.setAll(
        ((DataBufferInt) result.getRaster().getDataBuffer()).getData(),
        i ->
            (values[from[i] >> 16] << 16)
                | (values[(from[i] >> 8) & 0xFF] << 8)
                | values[from[i] & 0xFF]);
    return result;
  }

  void show(Playback.Frame frame) {
    shown = frame;
    history.put((int) (10 * frame.seconds()), frame.adjustment().backlight());
    repaint();
  }

  @Override
  protected void paintComponent(Graphics graphics) {
    Graphics2D g = (Graphics2D) graphics;
    g.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    g.setRenderingHint(
        RenderingHints.KEY_INTERPOLATION, RenderingHints.VALUE_INTERPOLATION_BILINEAR);
    g.setColor(new Color(0x161A18));
    g.fillRect(0, 0, getWidth(), getHeight());
    Playback.Frame frame = shown;
    if (frame == null) {
      return;
    }
    Adjustment adjustment = frame.adjustment();
    double dimming =
        realBacklight ? 1 : playback.display().clipLevelAt(adjustment.backlight()) / 255;
    int width = (getWidth() - 3 * MARGIN) / 2;
    int height = getHeight() - PLOT_HEIGHT - 5 * MARGIN;
    String caption =
        String.format(
            Locale.ROOT,
            "%s: backlight %.0f %%, gain %.2f  %s",
            realBacklight ? "This display" : "Simulated display",
            100 * adjustment.backlight(),
            adjustment.gain(),
            playback.status());
    drawPicture(
        g, frame, frame.original(), new Rectangle(MARGIN, 2 * MARGIN, width, height), "Original");
    drawPicture(
        g,
        frame,
        adjusted(frame.original(), adjustment, dimming),
        new Rectangle(width + 2 * MARGIN, 2 * MARGIN, width, height),
        caption);
    drawPlot(
        g,
        new Rectangle(
            MARGIN, getHeight() - PLOT_HEIGHT - MARGIN, getWidth() - 2 * MARGIN, PLOT_HEIGHT),
        frame.seconds());
  }

  private static void drawPicture(
      Graphics2D g, Playback.Frame frame, BufferedImage image, Rectangle box, String caption) {
    g.setColor(Color.LIGHT_GRAY);
    g.drawString(caption, box.x, box.y - 6);
    double width = image.getWidth() * frame.pixelAspectRatio();
    boolean turned = frame.rotationDegrees() % 180 != 0;
    double scale =
        Math.min(
            box.width / (turned ? image.getHeight() : width),
            box.height / (turned ? width : image.getHeight()));
    Graphics2D placed = (Graphics2D) g.create();
    placed.translate(box.getCenterX(), box.getCenterY());
    placed.rotate(Math.toRadians(frame.rotationDegrees()));
    placed.scale(scale * frame.pixelAspectRatio(), scale);
    placed.drawImage(image, -image.getWidth() / 2, -image.getHeight() / 2, null);
    placed.dispose();
  }

  private void drawPlot(Graphics2D g, Rectangle box, double now) {
    g.setColor(Color.LIGHT_GRAY);
    g.drawString("Backlight over time, 0 to 100 %", box.x, box.y - 6);
    g.setColor(new Color(0x28302C));
    g.fill(box);
    double perSecond = box.width / playback.durationSeconds();
    g.setColor(new Color(0x4CC98C));
    history.forEach(
        (tenth, backlight) -> {
          int height = (int) Math.round(backlight * box.height);
          g.fillRect(
              box.x + (int) (tenth * perSecond / 10),
              box.y + box.height - height,
              (int) (perSecond / 10) + 1,
              height);
        });
    g.setColor(Color.WHITE);
    g.fillRect(box.x + (int) (now * perSecond), box.y, 1, box.height);
  }
}
