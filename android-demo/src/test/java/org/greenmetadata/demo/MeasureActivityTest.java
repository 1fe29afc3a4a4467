package org.greenmetadata.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.robolectric.Shadows.shadowOf;

import android.net.Uri;
import android.os.BatteryManager;
import android.provider.Settings;
import android.view.SurfaceView;
import java.io.IOException;
import org.greenmetadata.testing.Project;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.robolectric.RobolectricTestRunner;
import org.robolectric.annotation.GraphicsMode;

@RunWith(RobolectricTestRunner.class)
@GraphicsMode(GraphicsMode.Mode.NATIVE)
public class MeasureActivityTest extends SimulatedPhone {
  private static final Uri SAMPLE = Uri.parse("asset:///sample.mp4");

  private final SimulatedBattery battery = new SimulatedBattery(-1e3, 1, 1, 0.02, 7);

  private void start(Uri film) {
    open(MeasureActivity.class, MeasureActivity.intent(application, film, 3));
    press("Start");
  }

  /** Lets a second pass, and returns the watts that the screen's state has drawn in it. */
  private double runOneSecond() {
    double backlight = brightness() < 0 ? 199 / 254.0 : brightness();
    double watts = 0.9 + 0.8 * backlight + (views(SurfaceView.class).count() == 1 ? 0 : 0.06);
    shadowOf(application.getSystemService(BatteryManager.class))
        .setIntProperty(BatteryManager.BATTERY_PROPERTY_CURRENT_NOW, battery.afterASecondAt(watts));
    run(1000);
    return watts;
  }

  @Test
  public void theNetSavingOfWhatWasPlayedIsShown() throws IOException {
    start(SAMPLE);
    double saved = 0;
    for (int second = 0; second < 600; second++) {
      assertThat(text()).contains("Turn ");
      double watts = runOneSecond();
      saved += second % 60 < 4 ? 0 : (second / 60 % 2 == 0 ? watts : -watts) / (5 * 56);
    }
    run(1000);
    waitFor(() -> text().contains("mW"));
    run(40);
    screenshot("measure");
    assertThat(text()).contains("Dimming saves a net");
    assertThat(Double.parseDouble(text().replaceAll("(?s).*net (\\d+) ±.*", "$1")))
        .isCloseTo(1000 * saved, withinPercentage(10));
    assertThat(brightness()).isNegative();
  }

  @Test
  public void aConditionThatWouldSpoilTheResultEndsTheMeasurementAndIsNamed() {
    start(Uri.fromFile(Project.ROOT.resolve("samples/sample.mp4").toFile()));
    for (int second = 0; second < 72; second++) {
      runOneSecond();
    }
    assertThat(text()).contains("Nothing can be measured, since the video has no Green Metadata.");
    press("Start");
    Settings.System.putInt(activity.getContentResolver(), Settings.System.SCREEN_BRIGHTNESS, 90);
    run(1100);
    assertThat(text()).contains("The brightness has changed.");
    press("Start");
    controller.pause().resume();
    assertThat(text()).contains("The measurement was interrupted.");
    setPlugged(true);
    press("Start");
    assertThat(text()).contains("Unplug the charger, since");
    assertThat(player()).isNull();
  }
}
