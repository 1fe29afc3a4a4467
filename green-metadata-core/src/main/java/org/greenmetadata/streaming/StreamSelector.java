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
 * Spends a battery on the rest of a presentation where it buys the most quality. Ask again before
 * each segment, with the energy that is really left. Immutable.
 */
public final class StreamSelector {
  /** A mean clip level understates the power of a ramp, by about this share of the display's. */
  private static final double RESERVE = 0.1;

  private final DevicePower device;

  private record Upgrade(int segment, Choice from, Choice to, double worth) {}

  /** Creates a selector for a device. */
  public StreamSelector(DevicePower device) {
    this.device = device;
  }

  /**
   * Returns the segments with the clip levels that this device's display really reaches. A display
   * that is slower than the metadata stays brighter than the segments' own means say. Call it once,
   * before planning.
   *
   * @param timeline the presentation's metadata, in which the segments' times lie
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
   * Returns a choice for each remaining segment, so that the mean PSNR is as high as the energy
   * allows, to within one step for one segment.
   *
   * @param remaining the segments up to where the viewer wants to get
   * @param joules the energy left
   * @param bitsPerSecond the bandwidth available
   * @return nothing if even the cheapest choices do not reach the end, or do not fit the bandwidth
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
    // Errors before the last segment are made up by planning again.
    double longest = remaining.stream().mapToDouble(Segment::seconds).max().orElse(0);
    left -= RESERVE * device.display().power().milliwatts(1) * longest / 1000;
    upgrades.sort(Comparator.comparingDouble(upgrade -> -upgrade.worth()));
    for (Upgrade upgrade : upgrades) {
      double cost = upgrade.to().joules() - upgrade.from().joules();
      if (cost <= left && plan.get(upgrade.segment()).equals(upgrade.from())) {
        plan.set(upgrade.segment(), upgrade.to());
        left -= cost;
      }
    }
    // What is left may still buy a step that is not among the most economical.
    for (int i = 0; i < plan.size(); i++) {
      for (Choice choice : options.get(i)) {
        if (choice.psnr() > plan.get(i).psnr() && choice.joules() - plan.get(i).joules() <= left) {
          left -= choice.joules() - plan.set(i, choice).joules();
        }
      }
    }
    return Optional.of(List.copyOf(plan));
  }

  /** Returns every way to play a segment within a bandwidth, the cheapest first. */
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

  /** Returns the lowest steady clip level that draws as much as following a level does. */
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
   * Adds the steps along the upper convex hull of quality over energy, each worth less than the
   * last.
   */
  private static void addUpgrades(
      int segment, double seconds, List<Choice> choices, List<Upgrade> upgrades) {
    for (Choice from = choices.get(0); ; ) {
      Upgrade best = null;
      for (Choice to : choices) {
        double worth = (to.psnr() - from.psnr()) * seconds / (to.joules() - from.joules());
        if (to.joules() > from.joules() && worth > (best == null ? 0 : best.worth())) {
          best = new Upgrade(segment, from, to, worth);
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
