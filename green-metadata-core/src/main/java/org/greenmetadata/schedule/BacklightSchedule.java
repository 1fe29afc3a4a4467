package org.greenmetadata.schedule;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.internal.Checks;
import org.greenmetadata.internal.LongList;
import org.greenmetadata.internal.Text;
import org.greenmetadata.internal.TextLines;
import org.greenmetadata.internal.Ticks;
import org.greenmetadata.player.Adjustment;

/**
 * The backlight of a video on one display, as a list of changes. It is stored as the <em>backlight
 * file</em> of Lin et al. (<i>Dynamic Backlight Scaling Optimization</i>): CSV with the columns
 * frame, time in seconds, and backlight. Immutable.
 */
public final class BacklightSchedule {
  private static final String HEADER = "frame,time,backlight";
  private static final Pattern VERSION =
      Pattern.compile("#\\W*green-metadata-backlight\\s+(\\S+?)\\W*");
  private static final Pattern COMPENSATED = Pattern.compile("#\\W*pixels:\\s*compensated\\W*");

  private final List<Change> changes;
  private final long[] times;
  private final boolean compensated;

  /**
   * A new backlight from one frame on. Immutable.
   *
   * @param frame the frame's index, from 0
   * @param micros its presentation time in microseconds
   * @param backlight 0 to 1, as a share of the brightness that the user has set
   */
  public record Change(long frame, long micros, double backlight) {
    /**
     * Creates a change.
     *
     * @param frame the frame's index, from 0
     * @param micros its presentation time in microseconds
     * @param backlight 0 to 1
     * @throws IllegalArgumentException if a value is out of range
     */
    public Change {
      Checks.range("the frame", frame, 0, Long.MAX_VALUE);
      Ticks.check(micros, Ticks.MICROS);
      Checks.real("the backlight", backlight, 0, 1);
    }
  }

  private BacklightSchedule(List<Change> changes, boolean compensated) {
    this.changes = List.copyOf(changes);
    this.times = changes.stream().mapToLong(Change::micros).toArray();
    this.compensated = compensated;
  }

  /**
   * Makes a schedule from each frame's backlight.
   *
   * @param micros each frame's presentation time in microseconds, in order
   * @param backlights each frame's backlight, 0 to 1
   * @param compensated whether the player is to brighten the pixels to match
   * @return a schedule with a change wherever a backlight differs from the one before
   * @throws IllegalArgumentException if there is no frame, the arrays differ in length, a value is
   *     out of range, or a change is earlier than the one before
   */
  public static BacklightSchedule of(long[] micros, double[] backlights, boolean compensated) {
    Checks.range("the number of frames", micros.length, 1, Integer.MAX_VALUE);
    Checks.range("the number of backlights", backlights.length, micros.length, micros.length);
    List<Change> changes = new ArrayList<>();
    for (int frame = 0; frame < micros.length; frame++) {
      if (frame == 0 || backlights[frame] != backlights[frame - 1]) {
        append(changes, new Change(frame, micros[frame], backlights[frame]));
      }
    }
    return new BacklightSchedule(changes, compensated);
  }

  /**
   * Reads a backlight file, also after a spreadsheet has saved it.
   *
   * @param in UTF-8 or UTF-16 text; the stream is left open
   * @return the file's schedule
   * @throws GreenMetadataException with the line and the cause, if the text is not a valid
   *     backlight file
   * @throws IOException if the stream cannot be read
   */
  public static BacklightSchedule read(InputStream in) throws IOException {
    TextLines lines = new TextLines(in);
    List<Change> changes = new ArrayList<>();
    boolean compensated = false;
    List<String> columns = Arrays.asList(HEADER.split(",", -1));
    while (lines.next()) {
      String lowerCase = lines.text().toLowerCase(Locale.ROOT).replace("\"", "");
      Matcher version = VERSION.matcher(lowerCase.length() < 200 ? lowerCase : "");
      if (version.matches() && !version.group(1).equals("1")) {
        throw lines.error(
            "version "
                + Text.quote(version.group(1))
                + " is unknown; this release reads version 1");
      }
      compensated |= COMPENSATED.matcher(lowerCase).matches();
      List<String> cells =
          lines.isComment()
              ? List.of()
              : TextLines.cells(lowerCase.contains("frame") ? lowerCase : lines.text());
      if (changes.isEmpty() && cells.containsAll(List.of("frame", "time", "backlight"))) {
        columns = cells;
      } else if (!cells.isEmpty()) {
        appendRow(changes, lines, cells, columns);
      }
    }
    if (changes.isEmpty()) {
      throw new GreenMetadataException("it has no rows of " + HEADER);
    }
    return new BacklightSchedule(changes, compensated);
  }

  /**
   * Writes the backlight file. Backlights keep six decimals.
   *
   * @param out receives the text
   * @throws IOException if writing fails
   */
  public void write(Appendable out) throws IOException {
    out.append("# green-metadata-backlight 1\n# pixels: ")
        .append(compensated ? "compensated" : "unchanged");
    out.append('\n').append(HEADER).append('\n');
    for (Change change : changes) {
      // Rounded up, so that no frame gets less backlight than it needs.
      double backlight = Math.ceil(change.backlight() * 1e6 - 1e-6) / 1e6;
      out.append(
          change.frame()
              + ","
              + BigDecimal.valueOf(change.micros(), 6).toPlainString()
              + ","
              + Text.number(backlight)
              + "\n");
    }
  }

  /** {@return the changes in order, starting with the first frame's backlight} */
  public List<Change> changes() {
    return changes;
  }

  /** {@return whether the player is to brighten the pixels to match} */
  public boolean compensated() {
    return compensated;
  }

  /**
   * Looks up the backlight.
   *
   * @param micros a presentation time in microseconds
   * @return the backlight, 0 to 1; 1 before the first frame
   */
  public double backlightAt(long micros) {
    int index = LongList.floorIndex(times, micros + Ticks.ROUNDING_MICROS);
    return index < 0 ? 1 : changes.get(index).backlight();
  }

  /**
   * Looks up the backlight, and fits it to a display.
   *
   * @param micros a presentation time in microseconds
   * @param display the panel's steps, minimum and response
   * @return the display's nearest backlight at or above the scheduled one, with a gain if the
   *     schedule is {@linkplain #compensated compensated}
   */
  public Adjustment adjustmentAt(long micros, DisplayProfile display) {
    // The file's rounding must not lift a backlight to the display's next step.
    double backlight = Math.max(0, backlightAt(micros) - (display.steps() > 0 ? 1e-6 : 0));
    return compensated
        ? Adjustment.compensated(display, backlight)
        : Adjustment.uncompensated(display, backlight);
  }

  private static void appendRow(
      List<Change> changes, TextLines lines, List<String> cells, List<String> columns)
      throws GreenMetadataException {
    if (cells.size() != columns.size()) {
      throw lines.error(
          "expected " + String.join(",", columns) + ", not " + Text.quote(lines.text()));
    }
    double frame = lines.number(cells.get(columns.indexOf("frame")));
    double seconds = lines.number(cells.get(columns.indexOf("time")));
    if (frame != Math.rint(frame)) {
      throw lines.error("the frame must be a whole number");
    }
    try {
      append(
          changes,
          new Change(
              (long) frame,
              Math.round(seconds * 1e6),
              lines.number(cells.get(columns.indexOf("backlight")))));
    } catch (IllegalArgumentException e) {
      throw lines.error(String.valueOf(e.getMessage()));
    }
  }

  private static void append(List<Change> changes, Change next) {
    Change last = changes.isEmpty() ? null : changes.get(changes.size() - 1);
    if (last != null && (next.frame() <= last.frame() || next.micros() < last.micros())) {
      throw new IllegalArgumentException(
          "frames and times must rise, but frame "
              + next.frame()
              + " follows frame "
              + last.frame());
    }
    changes.add(next);
  }
}
