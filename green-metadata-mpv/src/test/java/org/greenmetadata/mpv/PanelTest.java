package org.greenmetadata.mpv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.freedesktop.dbus.connections.impl.DBusConnection;
import org.freedesktop.dbus.connections.impl.DBusConnectionBuilder;
import org.freedesktop.dbus.types.UInt32;
import org.greenmetadata.mpv.internal.LoginSession;
import org.greenmetadata.testing.Laptop;
import org.greenmetadata.testing.Programs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PanelTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({",z-acpi", "panel,panel"})
  void theKernelsOrderOfTypesPicksTheDeviceUnlessOneIsNamed(String name, String expected)
      throws IOException {
    Laptop laptop =
        Laptop.in(folder)
            .with("backlight/a-vendor", "type=platform max_brightness=1000 brightness=800")
            .with("backlight/z-acpi", "type=firmware max_brightness=1000 brightness=800");
    try (Panel panel = Panel.open(laptop.sysfs(), name)) {
      panel.set(0.5);
      assertThat(laptop.brightness(expected)).isEqualTo(400);
    }
    assertThat(laptop.brightness(expected)).isEqualTo(800);
  }

  @Test
  void zeroIsNeverWritten() throws IOException {
    Laptop laptop = Laptop.in(folder);
    try (Panel panel = Panel.open(laptop.sysfs(), null)) {
      panel.set(0);
      assertThat(laptop.brightness()).isEqualTo(1);
    }
  }

  @ParameterizedTest
  @CsvSource({"250,850", "150,750", "600,600", "900,900"})
  void theUsersChangeSetsTheFullLevel(int set, int full) throws IOException {
    Laptop laptop = Laptop.in(folder);
    try (Panel panel = Panel.open(laptop.sysfs(), null)) {
      panel.set(0.25);
      laptop.with("backlight/panel", "brightness=" + set);
      panel.set(0.5);
      assertThat(laptop.brightness()).isEqualTo(full / 2);
    }
    assertThat(laptop.brightness()).isEqualTo(full);
  }

  @Test
  void twoPlayersDoNotShareAPanel() throws IOException {
    Laptop laptop = Laptop.in(folder);
    try (Panel first = Panel.open(laptop.sysfs(), null)) {
      first.set(0.5);
      assertThatThrownBy(() -> Panel.open(laptop.sysfs(), null))
          .hasMessageContaining("another player");
    }
  }

  @Test
  void theDriversOwnDimmingGetsAWarning() throws IOException {
    try (Panel panel =
        Panel.open(
            Laptop.in(folder).with("drm/card0-eDP-1", "amdgpu/panel_power_savings=2").sysfs(),
            null)) {
      assertThat(panel.warning().orElseThrow()).contains("panel_power_savings");
    }
  }

  @Test
  void logindIsAskedOverTheBus() throws Exception {
    Programs.need(Programs.onPath("dbus-daemon").isPresent(), "dbus-daemon");
    String address = "unix:path=" + folder.resolve("bus");
    Process daemon =
        new ProcessBuilder("dbus-daemon", "--session", "--nofork", "--address=" + address).start();
    List<String> calls = new CopyOnWriteArrayList<>();
    Laptop laptop = Laptop.in(folder);
    Backlight device = Backlight.find(laptop.sysfs(), null);
    try {
      Programs.await("the bus", () -> Files.exists(folder.resolve("bus")));
      assertThatThrownBy(
              () -> new Panel(device, found -> new LogindWriter(found.folder(), address)))
          .hasMessageContaining("logind does not set it");
      try (DBusConnection logind =
          DBusConnectionBuilder.forAddress(address).withShared(false).build()) {
        logind.requestBusName("org.freedesktop.login1");
        logind.exportObject(new FakeSession(laptop, calls));
        try (Panel panel = new Panel(device, found -> new LogindWriter(found.folder(), address))) {
          panel.set(0.5);
        }
      }
    } finally {
      daemon.destroy();
      daemon.waitFor();
    }
    assertThat(calls)
        .containsExactly("backlight panel 800", "backlight panel 400", "backlight panel 800");
  }

  public record FakeSession(Laptop laptop, List<String> calls) implements LoginSession {
    @Override
    public String getObjectPath() {
      return "/org/freedesktop/login1/session/auto";
    }

    @Override
    public void setBrightness(String subsystem, String name, UInt32 brightness) {
      laptop.with(subsystem + "/" + name, "brightness=" + brightness);
      calls.add(subsystem + " " + name + " " + brightness);
    }
  }

  @Test
  void brightnessDownToZeroAndUpAgainKeepsTheUsersLevel() throws IOException {
    Laptop laptop = Laptop.in(folder);
    try (Panel panel = Panel.open(laptop.sysfs(), null)) {
      panel.set(0.05);
      for (int pressed : new int[] {0, 50}) {
        laptop.with("backlight/panel", "brightness=" + pressed);
        panel.set(0.05);
        assertThat(laptop.brightness()).isEqualTo(pressed == 0 ? 0 : 40);
      }
    }
    assertThat(laptop.brightness()).isEqualTo(800);
  }
}
