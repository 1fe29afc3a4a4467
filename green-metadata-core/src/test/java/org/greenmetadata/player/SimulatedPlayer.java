package org.greenmetadata.player;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.greenmetadata.Clips;
import org.greenmetadata.generate.GeneratorSettings;
import org.greenmetadata.picture.Histogram;

/**
 * A player that shows a clip on a simulated screen through a controller, a millisecond at a time.
 */
final class SimulatedPlayer {
  final SimulatedScreen screen;
  final DimmingController controller;
  final List<Clips.Frame> clip;

  /** Called after each millisecond. */
  Runnable watcher = () -> {};

  /** Whether keys and the desktop write the same setting as the player, as on Linux. */
  boolean readsBack = true;

  long now = 1_000_000_000;
  Decision decision;

  /** The frame that was last announced. */
  int frame = -1;

  double worstError;
  double dimmest = 1;

  /** The setting whose light the viewer should get. */
  int user;

  private double position;
  private double speed = 1;
  private boolean paused;
  private long decideAt;

  SimulatedPlayer(SimulatedScreen screen, Screen described, Policy policy, List<Clips.Frame> clip) {
    this.screen = screen;
    this.clip = clip;
    user = screen.setting;
    screen.advanceTo(now);
    controller = new DimmingController(described, policy);
    controller.setUserSetting(user);
    controller.setBattery(80, true);
    controller.setTimeline(Clips.generate(GeneratorSettings.DEFAULT, clip));
    position = -1;
    decide();
  }

  /** Plays a dark grey clip at 25 Hz, which is white from 20 to 21 s. */
  SimulatedPlayer(SimulatedScreen screen, Screen described) {
    this(
        screen,
        described,
        Policy.DEFAULT,
        clip(4800, 750, i -> Clips.flat(i / 25 == 20 ? 255 : 60)));
  }

  static List<Clips.Frame> clip(int ticksPerFrame, int frames, IntFunction<Histogram> pictures) {
    return IntStream.range(0, frames)
        .mapToObj(i -> new Clips.Frame((long) i * ticksPerFrame, pictures.apply(i)))
        .toList();
  }

  /**
   * Makes a random clip: three dark seconds, then scenes of up to six seconds, at a usual frame
   * rate or as slides.
   */
  static List<Clips.Frame> scenes(Random random, int seconds) {
    int ticks = new int[] {5005, 4800, 4004, 2400, 2000, 10_000, 120_000}[random.nextInt(7)];
    List<Histogram> pictures =
        new ArrayList<>(Collections.nCopies(360_000 / ticks, Clips.flat(80)));
    while ((long) pictures.size() * ticks < seconds * Clips.TIMESCALE) {
      int peak = random.nextInt(4) == 0 ? 255 : 60 + random.nextInt(140);
      Histogram picture = Clips.bell(0.7 * peak, 0.2 * peak, peak);
      for (int left = random.nextInt(720_000) / ticks; left >= 0; left--) {
        pictures.add(picture);
      }
    }
    return clip(ticks, pictures.size(), pictures::get);
  }

  double seconds() {
    return position / 1e6;
  }

  void seek(double seconds) {
    position = 1e6 * seconds;
    frame = (int) (position / microsOf(1)) - 1;
    controller.seek();
    decide();
  }

  void pause(boolean nowPaused) {
    paused = nowPaused;
    controller.setPaused(paused);
    decide();
  }

  void speed(double nowSpeed) {
    speed = nowSpeed;
    controller.setSpeed(speed);
    decide();
  }

  void run(double seconds) {
    for (long end = now + Math.round(1e6 * seconds); now < end; ) {
      now += 1000;
      // The first frame is shown at once, and the clock starts with it.
      position = position < 0 ? 0 : position + (paused ? 0 : 1000 * speed);
      screen.advanceTo(now);
      if (frame + 1 < clip.size() && microsOf(frame + 1) <= position) {
        controller.frame(microsOf(++frame), now);
        decide();
      } else if (now >= decideAt) {
        decide();
      }
      screen.advanceTo(now);
      worstError = Math.max(worstError, screen.error(user));
      dimmest = Math.min(dimmest, screen.backlight(user));
      watcher.run();
    }
  }

  void decide() {
    if (readsBack) {
      controller.readBack(screen.setting, now);
    }
    Adjustment before = decision == null ? Adjustment.NONE : decision.adjustment();
    decision = controller.decide(now);
    if (decision.newSetting().isPresent() && !screen.write(decision.newSetting().getAsInt())) {
      controller.settingRefused(now);
      decision = controller.decide(now);
    }
    if (decision.adjustment().gain() != before.gain()
        || decision.adjustment().offset() != before.offset()) {
      screen.apply(decision.adjustment());
    }
    decideAt =
        Math.min(
            decision.nextDecisionMicros().orElse(Long.MAX_VALUE),
            now + (readsBack ? 50_000 : 1_000_000_000));
  }

  Reason reason() {
    return decision.reason().orElse(null);
  }

  private long microsOf(int index) {
    return clip.get(index).time() * 1_000_000 / Clips.TIMESCALE;
  }
}
