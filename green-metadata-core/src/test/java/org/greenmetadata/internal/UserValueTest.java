package org.greenmetadata.internal;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UserValueTest {
  /**
   * Each change is a pair: the dimmer's value, then the value that somebody else sets. The user
   * starts at 800, and a key moves by up to 110.
   */
  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "a key,200>250,850",
    "keys one by one,200>250 212>262 225>275,950",
    "keys of a desktop that counts from the value before,200>300 90>400 90>500,1100",
    "a key of a desktop that never saw the dimming,200>850,850",
    "a key in a bright scene after one in a dark scene,780>830 850>800,800",
    "a slider,200>600,600",
    "idle dimming that is undone,400>120 30>400,800",
    "idle dimming in two steps,700>500 450>240 100>700,800",
    "a change while nothing is dimmed,800>790,790"
  })
  void keyStepsAddToTheUsersValueAndOtherChangesReplaceIt(
      String what, String changes, double expected) {
    UserValue value = new UserValue(800, 110);
    for (String change : changes.split(" ", -1)) {
      String[] parts = change.split(">", -1);
      value.changed(Double.parseDouble(parts[0]), Double.parseDouble(parts[1]));
    }
    assertThat(value.get()).isEqualTo(expected);
  }
}
