package org.greenmetadata.streaming;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.greenmetadata.MetadataSet;
import org.greenmetadata.OperatingPoint;
import org.greenmetadata.Timeline;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.internal.Checks;

/**
 * Picks an encoding and a dimming level for each remaining segment of an adaptive stream, so that
 * the battery lasts to the end with the highest mean PSNR. Plan again before each segment, with the
 * energy that is really left. Immutable.
 */
public final class StreamSelector {
  /**
   * The share of the display's full power that is kept in reserve for one segment. While the
   * backlight ramps, a segment's mean clip level understates the display's power by about this
   * much.
   */
  private static final double RESERVE = 0.1;

  private final DevicePower device;

  /**
   * A switch to a costlier choice for one segment; {@code benefit} is in dB seconds for each joule.
   */
  private record Upgrade(int segment, Choice from, Choice to, double benefit) {}

  /**
   * Creates a selector.
   *
   * @param device the model of the device's power
   */
  public StreamSelector(DevicePower device) {
    this.device = device;
  }

  /**
   * Corrects the segments' clip levels to those that this device's display really reaches. A
   * backlight that must change more slowly than the metadata does stays brighter than the segments'
   * mean clip levels say. Call it once, before planning.
   *
   * @param segments the presentation's segments
   * @param timeline the presentation's metadata, on the clock of the segments' times
   * @return the same segments with corrected clip levels
   */
  public List<Segment> forDisplay(List<Segment> segments, Timeline timeline) {
    DisplayEnergy energy = new DisplayEnergy(timeline, device.display());
    if (energy.limits().equals(timeline.format().variants().get(0))) {
      return List.copyOf(segments);
    }
    List<Segment> reached = new ArrayList<>();
    for (Segment segment : segments) {
      List<OperatingPoint> points = new ArrayList<>();
      for (int level = 1; level <= segment.display().levelCount(); level++) {
        points.add(
            new OperatingPoint(clipLevel(energy, segment, level), segment.display().psnr(level)));
      }
      reached.add(
          new Segment(
              segment.startSeconds(),
              segment.seconds(),
              segment.renditions(),
              MetadataSet.of(clipLevel(energy, segment, 0), points)));
    }
    return List.copyOf(reached);
  }

  /**
   * Plans the rest of the presentation. The mean PSNR is as high as the energy allows, to within
   * the gain from one better choice for one segment.
   *
   * @param remaining the segments that the viewer still wants to see
   * @param joules the energy left
   * @param bitsPerSecond the bandwidth available
   * @return a choice for each segment; empty if even the cheapest choices need more energy, or a
   *     segment has no rendition within the bandwidth
   * @throws IllegalArgumentException if the energy is negative or not finite
   */
  public Optional<List<Choice>> plan(List<Segment> remaining, double joules, long bitsPerSecond) {
    double left = Checks.real("the energy", joules, 0, Double.MAX_VALUE);
    List<List<Choice>> options = new ArrayList<>();
    List<Choice> plan = new ArrayList<>();
    List<Upgrade> upgrades = new ArrayList<>();
    for (Segment segment : remaining) {
      List<Choice> choices = choices(segment, bitsPerSecond);
      if (choices.isEmpty()) {
        return Optional.empty();
      }
      addUpgrades(plan.size(), segment.seconds(), choices, upgrades);
      options.add(choices);
      plan.add(choices.get(0));
      left -= choices.get(0).joules();
    }
    if (left < 0) {
      return Optional.empty();
    }
    // One segment's reserve is enough: planning again corrects the errors of all earlier ones.
    double longest = remaining.stream().mapToDouble(Segment::seconds).max().orElse(0);
    left -= RESERVE * device.display().power().milliwatts(1) * longest / 1000;
    upgrades.sort(Comparator.comparingDouble(upgrade -> -upgrade.benefit()));
    for (Upgrade upgrade : upgrades) {
      double cost = upgrade.to().joules() - upgrade.from().joules();
      if (cost <= left && plan.get(upgrade.segment()).equals(upgrade.from())) {
        plan.set(upgrade.segment(), upgrade.to());
        left -= cost;
      }
    }
    // The energy left may still pay for a better choice that lies off the convex hull.
    for (int i = 0; i < plan.size(); i++) {
      for (Choice choice : options.get(i)) {
        if (choice.psnr() > plan.get(i).psnr() && choice.joules() - plan.get(i).joules() <= left) {
          left -= choice.joules() - plan.set(i, choice).joules();
        }
      }
    }
    return Optional.of(List.copyOf(plan));
  }

  /**
   * Lists every way to play a segment.
   *
   * @param segment its renditions and quality levels
   * @param bitsPerSecond the bandwidth available
   * @return each combination of a level and a rendition within the bandwidth, the least energy
   *     first
   */
  public List<Choice> choices(Segment segment, long bitsPerSecond) {
    DisplayProfile display = device.display();
    List<Choice> choices = new ArrayList<>();
    for (int level = 0; level <= segment.display().levelCount(); level++) {
      double displayPower =
          display.power().milliwatts(display.backlightFor(segment.display().clipLevel(level)));
      for (Rendition rendition : segment.renditions()) {
        if (rendition.bitsPerSecond() <= bitsPerSecond) {
          double error =
              Math.pow(10, -rendition.codingPsnr() / 10)
                  + Math.pow(10, -segment.display().psnr(level) / 10.0);
          choices.add(
              new Choice(
                  rendition,
                  level,
                  device.milliwatts(rendition, displayPower) * segment.seconds() / 1000,
                  -10 * Math.log10(error)));
        }
      }
    }
    choices.sort(
        Comparator.comparingDouble(Choice::joules).thenComparingDouble(choice -> -choice.psnr()));
    return List.copyOf(choices);
  }

  /**
   * Returns the lowest constant clip level that draws as much power as following a quality level
   * through the segment does.
   */
  private int clipLevel(DisplayEnergy energy, Segment segment, int level) {
    DisplayProfile display = device.display();
    double mean = energy.milliwatts(level, segment);
    int clipLevel = 0;
    while (clipLevel < 255
        && display.power().milliwatts(display.backlightFor(clipLevel)) < mean - 1e-6) {
      clipLevel++;
    }
    return clipLevel;
  }

  /**
   * Adds a segment's upgrades along the upper convex hull of quality over energy. Each buys less
   * quality for a joule than the one before.
   */
  private static void addUpgrades(
      int segment, double seconds, List<Choice> choices, List<Upgrade> upgrades) {
    for (Choice from = choices.get(0); ; ) {
      Upgrade best = null;
      for (Choice to : choices) {
        double benefit = (to.psnr() - from.psnr()) * seconds / (to.joules() - from.joules());
        if (to.joules() > from.joules() && benefit > (best == null ? 0 : best.benefit())) {
          best = new Upgrade(segment, from, to, benefit);
        }
      }
      if (best == null) {
        return;
      }
      upgrades.add(best);
      from = best.to();
    }
  }
}
