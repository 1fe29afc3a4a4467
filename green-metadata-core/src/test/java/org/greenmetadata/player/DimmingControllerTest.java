package org.greenmetadata.player;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.greenmetadata.Clips;
import org.greenmetadata.display.BrightnessResponse;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.generate.GeneratorSettings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Checks the light that leaves a simulated screen, at every millisecond of a virtual clock. */
class DimmingControllerTest {
  private static double curve(double share) {
    return 0.04 + 0.96 * Math.pow(share, 1.7);
  }

  /**
   * Kinds of screen. The controller gets only the description that a real player could know, which
   * is not always exact.
   */
  enum Kind {
    IDEAL,
    WHOLE_PER_CENTS,
    LATE_GAIN,
    FLOOR_IN_DOUBT,
    TABLE,
    RAMPING;

    SimulatedPlayer player(Random random, List<Clips.Frame> clip) {
      int maximum = new int[] {255, 400, 937, 19_200, 96_000}[random.nextInt(5)];
      SimulatedScreen screen =
          new SimulatedScreen(maximum, (int) (maximum * (0.5 + 0.5 * random.nextDouble())));
      Screen.Builder described = Screen.builder(maximum);
      switch (this) {
        case IDEAL -> {}
        case WHOLE_PER_CENTS -> described.gainRange(1, 0.01, 2);
        case LATE_GAIN -> {
          screen.gainDelay = 80_000;
          described.delays(Duration.ZERO, Duration.ofMillis(80));
        }
        case FLOOR_IN_DOUBT -> {
          double floor = 0.02 + 0.04 * random.nextDouble();
          screen.response = share -> floor + (1 - floor) * share;
          described.assumedResponse(
              BrightnessResponse.curve(0.04, 1),
              BrightnessResponse.curve(0.02, 1),
              BrightnessResponse.curve(0.06, 1));
        }
        case TABLE -> {
          screen.response = DimmingControllerTest::curve;
          described.profile(profileOf(DimmingControllerTest::curve));
        }
        case RAMPING -> {
          screen.rampRate = 180 / 255.0;
          screen.settingDelay = 25_000L + random.nextInt(16_000);
          described
              .delays(Duration.ofMillis(33), Duration.ZERO)
              .ramp((from, to) -> Math.abs(to - from) * 255 / 180);
        }
      }
      return new SimulatedPlayer(screen, described.build(), Policy.DEFAULT, clip);
    }
  }

  private static DisplayProfile profileOf(DoubleUnaryOperator curve) {
    double[] settings = IntStream.rangeClosed(0, 10).mapToDouble(i -> i / 10.0).toArray();
    double[] light =
        IntStream.rangeClosed(0, 10).mapToDouble(i -> curve.applyAsDouble(i / 10.0)).toArray();
    return DisplayProfile.DEFAULT.toBuilder()
        .response(BrightnessResponse.of(settings, light))
        .build();
  }

  private static SimulatedPlayer onIdealScreen(Screen.Builder described) {
    return new SimulatedPlayer(new SimulatedScreen(10_000, 8000), described.build());
  }

  static Stream<Arguments> kindsAndSeeds() {
    return Stream.of(Kind.values())
        .flatMap(kind -> IntStream.range(0, 12).mapToObj(seed -> Arguments.of(kind, seed)));
  }

  @ParameterizedTest
  @MethodSource("kindsAndSeeds")
  void underRandomEventsTheLuminanceHoldsAndTheUsersSettingReturns(Kind kind, int seed) {
    Random random = new Random(31L * seed + kind.name().length());
    SimulatedPlayer player = kind.player(random, SimulatedPlayer.scenes(random, 90));
    player.run(1);
    assertThat(player.dimmest).isLessThan(0.85);
    for (int event = 0; event < 25; event++) {
      boolean usual = random.nextInt(4) > 0;
      switch (random.nextInt(8)) {
        case 0, 1 -> player.seek(30 * random.nextDouble());
        case 2 -> player.pause(!usual);
        case 3 -> player.controller.setFocused(usual);
        case 4 -> player.controller.setBattery(11 + random.nextInt(90), usual);
        case 5 -> player.speed(usual ? 1 : 0.5 + 1.5 * random.nextDouble());
        case 6 -> player.controller.setObstacle(usual ? null : Reason.SWITCHED_OFF);
        default -> player.controller.setLevel(random.nextInt(6));
      }
      player.decide();
      player.run(2 * random.nextDouble());
    }
    player.controller.setObstacle(Reason.NO_VIDEO);
    player.decide();
    player.run(2.5);
    assertThat(player.worstError).isLessThanOrEqualTo(0.03);
    assertThat(player.decision.isUndimmed()).isTrue();
    assertThat(player.screen.setting).isEqualTo(player.user);
    assertThat(player.screen.gain).isEqualTo(1);
  }

  @ParameterizedTest
  @MethodSource("kindsAndSeeds")
  void inPlainPlayEveryFrameHasItsPsnrAndNoStepIsSeen(Kind kind, int seed) {
    Random random = new Random(57L * seed + kind.name().length());
    SimulatedPlayer player = kind.player(random, SimulatedPlayer.scenes(random, 40));
    player.speed(new double[] {1, 1, 0.5, 2}[seed % 4]);
    // The gain, the time of the last setting, the frame, and that setting.
    double[] last = {1, -1e9, -1, player.user};
    player.watcher =
        () -> {
          double gain = player.screen.gain;
          if (gain != last[0] || player.frame != last[2]) {
            assertThat(player.clip.get(player.frame).histogram().psnr((int) (255 / gain + 1e-6)))
                .as("frame %d", player.frame)
                .isGreaterThanOrEqualTo(40);
            last[2] = player.frame;
          }
          if (gain != last[0]) {
            assertThat(last[0] / gain)
                .as("frame %d", player.frame)
                .isCloseTo(1, within(31 / 2048.0));
            last[0] = gain;
          }
          if (player.screen.setting != last[3]) {
            assertThat(player.now - last[1]).isGreaterThanOrEqualTo(30_000);
            last[1] = (double) player.now;
            last[3] = player.screen.setting;
          }
        };
    player.run(20);
    assertThat(player.worstError).isLessThanOrEqualTo(0.03);
    assertThat(player.dimmest).isLessThan(0.85);
  }

  @Test
  void onAnIdealScreenTheControllerSettlesAtTheOptimizersBacklight() {
    List<Clips.Frame> clip = SimulatedPlayer.clip(4800, 200, i -> Clips.bell(100, 30, 150));
    SimulatedPlayer player =
        new SimulatedPlayer(
            new SimulatedScreen(100_000, 80_000),
            Screen.builder(100_000).build(),
            Policy.DEFAULT,
            clip);
    PowerOptimizer optimizer =
        PowerOptimizer.builder().build(Clips.generate(GeneratorSettings.DEFAULT, clip));
    for (int battery : new int[] {80, 30, 5}) {
      player.seek(0);
      player.controller.setBattery(battery, true);
      player.run(6);
      optimizer.setBattery(battery);
      optimizer.seek();
      Adjustment ideal = optimizer.update(6_000_000);
      assertThat(player.screen.backlight(80_000) / ideal.backlight()).isBetween(1 - 1e-9, 1.01);
      assertThat(player.screen.gain / ideal.gain()).isCloseTo(1, within(0.005));
      assertThat(player.screen.offset).isCloseTo(ideal.offset(), within(0.003));
    }
    assertThat(player.screen.offset).isNegative();
  }

  @Test
  void aSeekToAWhiteSceneJumpsAndOneWithinADarkSceneChangesNothing() {
    SimulatedPlayer player = onIdealScreen(Screen.builder(10_000));
    player.run(5);
    int writes = player.screen.writes;
    player.seek(10);
    player.run(1);
    assertThat(player.screen.writes).isEqualTo(writes);
    player.seek(20.5);
    player.run(0.002);
    assertThat(player.screen.gain).isLessThan(1.02);
    assertThat(player.worstError).isLessThan(0.001);
  }

  @Test
  void aBetterQualityIsReachedByARamp() {
    SimulatedPlayer player =
        new SimulatedPlayer(
            new SimulatedScreen(10_000, 8000),
            Screen.builder(10_000).build(),
            Policy.DEFAULT,
            SimulatedPlayer.clip(4800, 400, i -> Clips.bell(100, 40, 220)));
    player.controller.setLevel(5);
    player.run(5);
    double gain = player.screen.gain;
    player.controller.setLevel(0);
    player.run(0.2);
    assertThat(player.screen.gain / gain).isBetween(0.92, 0.99);
    player.run(4);
    assertThat(player.screen.gain).isCloseTo(255 / 220.0, within(0.005));
  }

  @Test
  void aScreenThatCannotJumpIsFullWhenTheMetadataEnds() {
    SimulatedPlayer player = onIdealScreen(Screen.builder(10_000).ramp((from, to) -> 0));
    player.run(25);
    assertThat(player.screen.gain).isGreaterThan(1.5);
    player.run(5);
    assertThat(player.screen.gain).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({"false,", "true,PAUSED"})
  void aPauseEndsTheDimmingOnlyIfDimmingLocksTheSlider(boolean locks, Reason expected) {
    SimulatedPlayer player = onIdealScreen(Screen.builder(10_000).locksSlider(locks));
    player.run(1);
    player.pause(true);
    player.run(5);
    assertThat(player.reason()).isEqualTo(expected);
    assertThat(player.decision.isUndimmed()).isEqualTo(locks);
    assertThat(player.decision.nextDecisionMicros()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "7,7,COARSE_STEPS",
    "15,12,COARSE_STEPS",
    "100,30,COARSE_STEPS",
    "255,36,COARSE_STEPS",
    "1000,1,BRIGHTNESS_TOO_LOW",
    "1000,0,BRIGHTNESS_TOO_LOW"
  })
  void aPanelWhoseStepsWouldShowIsLeftAlone(int maximum, int user, Reason expected) {
    SimulatedPlayer player =
        new SimulatedPlayer(new SimulatedScreen(maximum, user), Screen.builder(maximum).build());
    player.run(3);
    assertThat(player.reason()).isEqualTo(expected);
    assertThat(player.screen.writes).isZero();
  }

  @Test
  void aPanelWithAnUncertainResponseIsDimmedOnlyWithAProfile() {
    Screen.Builder described =
        Screen.builder(10_000)
            .assumedResponse(
                BrightnessResponse.curve(0, 1.6),
                BrightnessResponse.curve(0, 1),
                BrightnessResponse.curve(0, 2.2));
    SimulatedPlayer inDoubt = onIdealScreen(described);
    inDoubt.run(3);
    assertThat(inDoubt.reason()).isEqualTo(Reason.UNKNOWN_RESPONSE);
    SimulatedPlayer known = onIdealScreen(described.profile(profileOf(share -> share)));
    known.run(3);
    assertThat(known.dimmest).isLessThan(0.2);
  }

  @ParameterizedTest
  @CsvSource({"9500,9500", "8000,5000"})
  void dimmingStaysInsideTheResponseTable(int user, int lowest) {
    BrightnessResponse table = BrightnessResponse.of(new double[] {0.5, 0.9}, new double[] {5, 9});
    SimulatedPlayer player =
        new SimulatedPlayer(
            new SimulatedScreen(10_000, user),
            Screen.builder(10_000)
                .profile(DisplayProfile.DEFAULT.toBuilder().response(table).build())
                .build());
    player.run(5);
    assertThat(player.screen.setting).isBetween(lowest, lowest + 40);
  }

  @ParameterizedTest
  @CsvSource({"1.2,0.01", "0.85,0.01", "1.1,0"})
  void theUsersOwnContrastLimitsTheDimming(double base, double step) {
    SimulatedPlayer player =
        new SimulatedPlayer(
            new SimulatedScreen(1000, 1000),
            Screen.builder(1000).gainRange(base, step, 2).build(),
            Policy.LOSSLESS,
            SimulatedPlayer.clip(4800, 200, i -> Clips.flat(150)));
    player.run(6);
    double total = base * player.screen.gain;
    double highest = Math.min(1, base) * 255 / 150;
    assertThat(total).isBetween(highest - 0.011, highest + 1e-9);
    if (step > 0) {
      assertThat(100 * total).isCloseTo(Math.rint(100 * total), within(1e-6));
    }
    assertThat(player.worstError).isLessThan(0.01);
  }

  @ParameterizedTest
  @EnumSource(names = {"IDEAL", "RAMPING"})
  void aNewUserSettingKeepsTheGain(Kind kind) {
    SimulatedPlayer player =
        kind.player(new Random(4), SimulatedPlayer.clip(4800, 500, i -> Clips.flat(170)));
    player.readsBack = false;
    player.run(5);
    double gain = player.screen.gain;
    player.user = player.user * 3 / 4;
    player.controller.setUserSetting(player.user);
    player.run(1);
    assertThat(player.screen.gain).isCloseTo(gain, within(0.02));
    assertThat(player.screen.error(player.user)).isLessThan(0.001);
  }
}
