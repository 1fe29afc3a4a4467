package org.greenmetadata.player;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.DoubleUnaryOperator;
import java.util.function.IntUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Tests a {@link DimmingController} whose panel is also set by a desktop and by brightness keys.
 */
class DesktopTest {
  /**
   * Imitates GNOME 49 and later. Mutter's range starts at a hundredth of the maximum, gnome-shell
   * takes any new setting as its slider's position, and it writes that back rounded down.
   */
  private static IntUnaryOperator gnome(int maximum, DoubleUnaryOperator targetForSlider) {
    int lowest = Math.max(1, maximum / 100);
    return heard -> {
      double slider = (double) (Math.max(lowest, heard) - lowest) / (maximum - lowest);
      double target = Math.max(0, Math.min(1, targetForSlider.applyAsDouble(slider)));
      return (int) (lowest + (maximum - lowest) * target);
    };
  }

  private static SimulatedPlayer player(int maximum, int user) {
    return new SimulatedPlayer(
        new SimulatedScreen(maximum, user),
        Screen.builder(maximum).lowestSetting(maximum / 100).gainRange(1, 0, 2).build());
  }

  @ParameterizedTest
  @CsvSource({"400,200", "255,255", "937,500", "19200,7000", "96000,96000"})
  void aDesktopsEchoesAreNotTakenForKeyPresses(int maximum, int user) {
    SimulatedPlayer player = player(maximum, user);
    player.screen.desktop = gnome(maximum, slider -> slider);
    player.run(28);
    assertThat(player.worstError).isLessThanOrEqualTo(0.03);
    assertThat(player.dimmest).isLessThan(0.4);
    assertThat(player.controller.userSetting()).isEqualTo(user);
  }

  @Test
  void aDesktopThatAlwaysLosesAUnitGetsAGainToMatch() {
    SimulatedPlayer player = player(400, 300);
    player.screen.desktop = heard -> heard - 1;
    player.run(10);
    assertThat(player.screen.backlight(300)).isLessThan(0.3);
    assertThat(player.screen.error(300)).isLessThan(0.001);
  }

  /**
   * Imitates GNOME's automatic brightness, where the slider only shifts what the light sensor asks
   * for.
   */
  @ParameterizedTest
  @CsvSource({
    "4000,5,0",
    "1500,5,0",
    "5200,5,0",
    "9000,5,0",
    "9950,5,0",
    "5550,5,0",
    "4550,5,0",
    "5550,5,18.2",
    "4000,70,0",
    "8000,120,0",
    "4000,5,18.2",
    "7000,30,18.2"
  })
  void aDesktopThatShiftsEachSettingGetsTheUsersBrightnessBack(
      int user, int answerMillis, double fromSeconds) {
    SimulatedPlayer player = player(10_000, user);
    player.screen.answerDelay = 1000L * answerMillis;
    player.run(fromSeconds);
    player.screen.desktop = gnome(10_000, slider -> (user - 100) / 9900.0 + slider - 0.5);
    assertGivesUp(player);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1, 18.2})
  void aDesktopThatPutsItsOwnSettingBackIsLeftAlone(double fromSeconds) {
    SimulatedPlayer player = player(10_000, 8000);
    player.run(fromSeconds);
    player.screen.desktop = heard -> 8000;
    assertGivesUp(player);
    player.screen.desktop = null;
    player.controller.setObstacle(Reason.SWITCHED_OFF);
    player.controller.setObstacle(null);
    player.seek(0);
    player.run(3);
    assertThat(player.screen.gain).isGreaterThan(1.5);
  }

  private static void assertGivesUp(SimulatedPlayer player) {
    player.run(1);
    player.seek(0);
    player.run(1);
    int writes = player.screen.writes;
    player.worstError = 0;
    player.run(5);
    assertThat(player.reason()).isEqualTo(Reason.BRIGHTNESS_CONTESTED);
    assertThat(player.screen.writes).isEqualTo(writes);
    assertThat(player.screen.gain).isEqualTo(1);
    assertThat(player.worstError).isLessThan(0.01);
  }

  /**
   * The key presses start at 0.1 s, with the first ramp, or later; at 5 s that ramp is long over.
   */
  @ParameterizedTest
  @CsvSource({
    "5,1,0",
    "1,1,0",
    "0.1,1,0",
    "5,3,0.04",
    "0.6,3,0.04",
    "0.6,3,0.15",
    "0.6,3,0.3",
    "0.6,3,0.37",
    "0.6,3,0.5",
    "0.1,4,0.15",
    "5,6,0.21",
    "5,6,0.23",
    "5,6,0.26",
    "5,6,0.39",
    "0.6,6,0.21"
  })
  void keyPressesAreNotTakenForADesktopsOverrides(
      double fromSeconds, int presses, double secondsBetween) {
    for (boolean countsItself : new boolean[] {false, true}) {
      SimulatedPlayer player = player(10_000, 6000);
      player.screen.desktop = gnome(10_000, slider -> slider);
      player.run(fromSeconds + 0.013);
      for (int press = 0; press < presses; press++) {
        // GNOME's keys step from its own slider, and KDE's from the setting that it last heard.
        player.user += 500;
        player.screen.press(countsItself ? player.user : player.screen.setting + 500);
        player.run(secondsBetween);
      }
      player.run(5);
      assertThat(player.reason()).isNull();
      assertThat(player.controller.userSetting()).isBetween(player.user - 3, player.user + 3);
      assertThat(player.screen.gain).isGreaterThan(1.9);
      assertThat(player.screen.error(player.controller.userSetting())).isLessThan(0.01);
    }
  }

  /** The desktop saves the dimmed setting, lowers it, and later puts it back in whole per cents. */
  @ParameterizedTest
  @CsvSource({
    "1200,1,false",
    "1200,1,true",
    "300,1,false",
    "300,1,true",
    "300,8,false",
    "300,8,true"
  })
  void theUsersSettingReturnsAfterIdling(int idleSetting, int fadeSteps, boolean locks) {
    SimulatedPlayer player = player(10_000, 8000);
    player.run(5);
    player.pause(true);
    player.run(1);
    int saved = player.screen.setting;
    for (int step = 1; step <= fadeSteps; step++) {
      player.screen.press(saved + (idleSetting - saved) * step / fadeSteps);
      player.run(0.06);
    }
    player.run(2);
    if (locks) {
      player.controller.setFocused(false);
      player.run(2);
      assertThat(player.decision.isUndimmed()).isTrue();
    }
    player.screen.press(saved / 100 * 100);
    if (locks) {
      // A player that has released the panel reports each setting that it reads as the user's.
      player.controller.setUserSetting(player.screen.setting);
    }
    player.run(3);
    assertThat(player.controller.userSetting()).isEqualTo(8000);
    assertThat(player.screen.error(8000)).isLessThan(0.01);
  }

  @Test
  void aKeyThatSetsTheUsersLevelDropsTheGainAtOnce() {
    SimulatedPlayer player = player(10_000, 6000);
    player.run(5);
    player.user = 6500;
    player.screen.press(6500);
    player.run(0.05);
    player.worstError = 0;
    player.run(3);
    assertThat(player.worstError).isLessThan(0.001);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.05, 0.5, 12})
  void aRefusedWriteDropsTheGainAndRetriesTheUsersSetting(double seconds) {
    SimulatedPlayer player = player(10_000, 8000);
    player.run(1);
    player.screen.refuses = true;
    player.run(seconds);
    assertThat(player.reason()).isEqualTo(Reason.BRIGHTNESS_REFUSED);
    assertThat(player.screen.gain).isEqualTo(1);
    assertThat(player.decision.isUndimmed()).isFalse();
    player.screen.refuses = false;
    player.run(0.12);
    assertThat(player.screen.setting).isEqualTo(8000);
    player.worstError = 0;
    player.run(3);
    assertThat(player.screen.gain).isGreaterThan(1.5);
    assertThat(player.worstError).isLessThan(0.001);
  }
}
