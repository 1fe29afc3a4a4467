package org.greenmetadata.mpv;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.greenmetadata.display.BrightnessResponse;
import org.greenmetadata.testing.Laptop;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BacklightTest {
  @TempDir Path folder;

  /** Adds a backlight whose parent is a connector, or a card that has the connector. */
  private static void add(
      Laptop laptop, String name, String connector, String status, boolean parentIsCard)
      throws IOException {
    laptop.with("backlight/" + name, "type=raw max_brightness=255 brightness=200");
    laptop.with("gpu-" + name + "/drm/card/" + connector, "status=" + status);
    Path card = laptop.sysfs().resolve("class/gpu-" + name);
    Files.createSymbolicLink(
        laptop.sysfs().resolve("class/backlight/" + name + "/device"),
        parentIsCard ? card : card.resolve("drm/card/" + connector));
  }

  @ParameterizedTest
  @CsvSource({
    "card0-eDP-2,disconnected,false",
    "card0-eDP-2,disconnected,true",
    "card0-DP-1,connected,false"
  })
  void theConnectedBuiltInPanelWinsOverAnyNameOrType(
      String connector, String status, boolean parentIsCard) throws IOException {
    Laptop laptop =
        Laptop.in(folder)
            .with("backlight/acpi_video0", "type=firmware max_brightness=15 brightness=9");
    add(laptop, "a_other", connector, status, parentIsCard);
    assertThat(Backlight.find(laptop.sysfs(), null).name()).isEqualTo("acpi_video0");
    add(laptop, "z_own", "card1-eDP-1", "connected", parentIsCard);
    assertThat(Backlight.find(laptop.sysfs(), null).name()).isEqualTo("z_own");
  }

  /** Each panel's light at a quarter of its range follows from its driver's own arithmetic. */
  @ParameterizedTest
  @CsvSource({
    "intel_backlight, type=raw scale=linear max_brightness=1000, 0.25, 0",
    "intel_backlight, type=raw scale=unknown max_brightness=1000, 0.268, 0.03",
    "amdgpu_bl1, type=raw scale=unknown max_brightness=255, 0.285, 0.02",
    "amdgpu_bl1, type=raw scale=linear max_brightness=65535, 0.285, 0.02",
    "amdgpu_bl1, type=raw scale=unknown max_brightness=200 actual_brightness=50, 0.107, 0.04",
    "amdgpu_bl1, type=raw scale=unknown max_brightness=65535, 0.107, 0.2",
    "backlight, type=raw scale=non-linear max_brightness=1000, 0.044, 0.04",
    "acpi_video0, type=firmware scale=unknown max_brightness=100, 0.125, 0.21"
  })
  void theTrueLightLiesAmongTheAssumedResponses(
      String name, String attributes, double light, double maxSpread) throws IOException {
    Laptop laptop = Laptop.in(folder).with("backlight/" + name, attributes + " brightness=100");
    List<BrightnessResponse> assumed = DriverResponse.of(Backlight.find(laptop.sysfs(), name));
    var range =
        assumed.stream().mapToDouble(response -> response.lightAt(0.25)).summaryStatistics();
    assertThat(light).isBetween(range.getMin() - 1e-9, range.getMax() + 1e-9);
    assertThat(range.getMax() - range.getMin()).isLessThanOrEqualTo(maxSpread);
  }

  @Test
  void aDesktopsRoundingIsNotTheUsersChange() throws IOException {
    Laptop laptop = Laptop.in(folder);
    try (Panel panel = Panel.open(laptop.sysfs(), null)) {
      panel.set(0.5);
      laptop.with("backlight/panel", "brightness=399");
    }
    assertThat(laptop.brightness()).isEqualTo(800);
  }
}
