package org.greenmetadata.mpv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import org.greenmetadata.testing.Laptop;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BatteryTest {
  @TempDir Path folder;

  private static Battery read(Laptop laptop) {
    return Battery.read(laptop.sysfs()).orElseThrow();
  }

  @Test
  void severalBatteriesCountByTheirSize() {
    Battery both =
        read(
            Laptop.in(folder)
                .with("power_supply/BAT0", "capacity=5 energy_full=20000000")
                .with(
                    "power_supply/BAT1",
                    "type=Battery status=Unknown capacity=95 charge_full=6000000 voltage_min_design=10000000"));
    assertThat(both.percent()).isCloseTo((5 * 20 + 95 * 60) / 80.0, within(1e-9));
    assertThat(both.wattHours()).hasValueCloseTo(80.0, within(1e-9));
    assertThat(both.isDischarging()).isTrue();
  }

  @Test
  void aMousesBatteryIsIgnored() {
    assertThat(
            read(Laptop.in(folder)
                    .with("power_supply/A-mouse", "type=Battery scope=Device capacity=1"))
                .percent())
        .isEqualTo(80);
  }

  @Test
  void aLaptopOnMainsIsNotOnBatteryEvenIfTheBatteryDischarges() {
    assertThat(
            read(Laptop.in(folder).with("power_supply/AC", "type=Mains online=1")).isDischarging())
        .isFalse();
  }

  @Test
  void aUsbPortThatIsOnlineIsNotMainsWhileTheBatteryDischarges() {
    assertThat(
            read(Laptop.in(folder).with("power_supply/ucsi", "type=USB scope=System online=1"))
                .isDischarging())
        .isTrue();
  }

  @Test
  void powerMayComeFromANegativeCurrent() {
    assertThat(
            read(Laptop.in(folder)
                    .with("power_supply/BAT0", "current_now=-500000 voltage_now=12000000"))
                .watts())
        .hasValueCloseTo(6.0, within(1e-9));
  }

  @Test
  void aComputerWithoutABatteryGivesNoReading() {
    assertThat(Battery.read(folder)).isEmpty();
  }
}
