package org.greenmetadata.toolkit.internal.simulation;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.greenmetadata.Timeline;
import org.greenmetadata.streaming.Choice;
import org.greenmetadata.streaming.DevicePower;
import org.greenmetadata.streaming.DisplayEnergy;
import org.greenmetadata.streaming.Segment;
import org.greenmetadata.streaming.StreamSelector;
import org.greenmetadata.toolkit.result.BudgetSimulation.Outcome;

/**
 * Plays a DASH presentation on an energy budget, with the three strategies of Fernandes et al.,
 * section 6: always the cheapest choice, reacting to the previous segment, and planning ahead from
 * the metadata. A choice is a representation together with a dimming level.
 */
public final class StreamingStrategies {

  private interface Strategy {
    Choice choose(int segment, double joulesLeft);
  }

  private final List<Segment> segments;
  private final DevicePower device;
  private final StreamSelector selector;
  private final long bitsPerSecond;
  private final double seconds;

  /**
   * The display's milliwatts in each segment at each level, from every sample and not from the
   * segment's summary.
   */
  private final double[][] displayPower;

  private List<Choice> plan = List.of();
  private int plannedAt;

  public StreamingStrategies(
      List<Segment> segments, Timeline timeline, DevicePower device, long bitsPerSecond) {
    this.device = device;
    this.selector = new StreamSelector(device);
    this.segments = selector.forDisplay(segments, timeline);
    this.bitsPerSecond = bitsPerSecond;
    this.seconds = segments.stream().mapToDouble(Segment::seconds).sum();
    DisplayEnergy energy = new DisplayEnergy(timeline, device.display());
    this.displayPower =
        segments.stream().map(segment -> displayPower(segment, energy)).toArray(double[][]::new);
  }

  public boolean fitsBandwidth() {
    return segments.stream()
        .noneMatch(segment -> selector.choices(segment, bitsPerSecond).isEmpty());
  }

  public double leastJoules() {
    return IntStream.range(0, segments.size()).mapToDouble(i -> joules(i, choices(i).get(0))).sum();
  }

  public double mostJoules() {
    return IntStream.range(0, segments.size())
        .mapToDouble(
            i -> joules(i, Collections.max(choices(i), Comparator.comparingDouble(Choice::psnr))))
        .sum();
  }

  public List<Outcome> play(double budgetJoules) {
    plan = List.of();
    plannedAt = 0;
    return List.of(
        play("cheapest", budgetJoules, (i, joulesLeft) -> choices(i).get(0)),
        play("reacting", budgetJoules, this::react),
        play("planning", budgetJoules, this::plan));
  }

  private Outcome play(String name, double budgetJoules, Strategy strategy) {
    double joulesLeft = budgetJoules;
    double playedSeconds = 0;
    double psnrTimesSeconds = 0;
    double worstPsnr = Double.POSITIVE_INFINITY;
    int switches = 0;
    String previous = null;
    boolean complete = true;
    for (int i = 0; i < segments.size() && complete; i++) {
      Choice choice = strategy.choose(i, joulesLeft);
      double share = Math.min(1, (joulesLeft + 1e-9) / joules(i, choice));
      complete = share == 1;
      joulesLeft = Math.max(0, joulesLeft - joules(i, choice));
      playedSeconds += share * segments.get(i).seconds();
      psnrTimesSeconds += share * segments.get(i).seconds() * choice.psnr();
      worstPsnr = Math.min(worstPsnr, choice.psnr());
      switches += previous == null || previous.equals(choice.rendition().id()) ? 0 : 1;
      previous = choice.rendition().id();
    }
    return new Outcome(
        name,
        budgetJoules - joulesLeft,
        complete ? 1 : playedSeconds / seconds,
        psnrTimesSeconds / seconds,
        worstPsnr,
        switches);
  }

  /**
   * Repeats the choice that would have been best for the previous segment, at the mean power that
   * the remaining energy allows.
   */
  private Choice react(int index, double joulesLeft) {
    int previousIndex = Math.max(0, index - 1);
    double allowedJoules =
        joulesLeft
            / segments.subList(index, segments.size()).stream().mapToDouble(Segment::seconds).sum()
            * segments.get(previousIndex).seconds();
    Choice best =
        choices(previousIndex).stream()
            .filter(choice -> joules(previousIndex, choice) <= allowedJoules)
            .max(Comparator.comparingDouble(Choice::psnr))
            .orElse(choices(previousIndex).get(0));
    return choices(index).stream()
        .filter(
            choice ->
                choice.level() == best.level()
                    && choice.rendition().id().equals(best.rendition().id()))
        .findFirst()
        .orElse(choices(index).get(0));
  }

  private Choice plan(int index, double joulesLeft) {
    // Far from the end a plan stays good for a while, which keeps a film's simulation quick.
    if (plan.isEmpty() || index - plannedAt > (segments.size() - index) / 50) {
      plan =
          selector
              .plan(segments.subList(index, segments.size()), joulesLeft, bitsPerSecond)
              .orElse(List.of());
      plannedAt = index;
    }
    return plan.isEmpty() ? choices(index).get(0) : plan.get(index - plannedAt);
  }

  /** Returns a segment's choices within the bandwidth, the least energy first. */
  private List<Choice> choices(int index) {
    return selector.choices(segments.get(index), bitsPerSecond);
  }

  private double joules(int index, Choice choice) {
    return device.milliwatts(choice.rendition(), displayPower[index][choice.level()])
        * segments.get(index).seconds()
        / 1000;
  }

  private static double[] displayPower(Segment segment, DisplayEnergy energy) {
    return IntStream.rangeClosed(0, segment.display().levelCount())
        .mapToDouble(level -> energy.milliwatts(level, segment))
        .toArray();
  }
}
