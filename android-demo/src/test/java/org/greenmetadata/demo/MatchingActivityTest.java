package org.greenmetadata.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.robolectric.Shadows.shadowOf;

import android.content.Intent;
import android.database.Cursor;
import android.graphics.Color;
import android.graphics.drawable.ColorDrawable;
import android.net.Uri;
import android.os.ParcelFileDescriptor;
import android.view.View;
import java.io.IOException;
import java.io.InputStream;
import org.greenmetadata.display.BrightnessResponse;
import org.greenmetadata.json.SettingsJson;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.robolectric.Robolectric;
import org.robolectric.RobolectricTestRunner;
import org.robolectric.annotation.GraphicsMode;
import org.robolectric.shadows.ShadowChoreographer;
import org.robolectric.util.ReflectionHelpers;

@RunWith(RobolectricTestRunner.class)
@GraphicsMode(GraphicsMode.Mode.NATIVE)
public class MatchingActivityTest extends SimulatedPhone {
  private static double panelLight(double brightness) {
    return 0.03 + 0.97 * Math.pow(brightness, 1.5);
  }

  /**
   * Watches one cycle, and returns the patch's light at the lowest brightness divided by that at
   * the highest.
   */
  private double watchACycle() {
    double[] lowest = {2, 0};
    double atMaximum = 0;
    for (int step = 0; step < 290; step++) {
      float before = brightness();
      run(20);
      // Up to two refreshes fall into a step, and Android's ramp moves 180/255 a second.
      assertThat(Math.abs(brightness() - before)).isLessThan(0.032f * 180 / 255 + 2f / 254);
      View patch = ReflectionHelpers.getField(activity, "patch");
      int grey = Color.green(((ColorDrawable) patch.getBackground()).getColor());
      double light = panelLight(brightness()) * Math.pow(grey / 255.0, 2.2);
      atMaximum = brightness() == 1 ? light : atMaximum;
      lowest = brightness() < lowest[0] ? new double[] {brightness(), light} : lowest;
    }
    return lowest[1] / atMaximum;
  }

  @Test
  public void aViewerFindsThePanelsResponseAndSharesIt() throws IOException {
    open(MatchingActivity.class, null);
    assertThat(text()).contains("Warning");
    assertThat(brightness()).isNegative();
    screenshot("warning");
    press("Next");
    for (int pair = 1; text().contains("Pair "); pair++) {
      assertThat(text()).as("each press of Next takes a match").contains("Pair " + pair + " ");
      run(1600);
      screenshot("matching");
      long greys = Math.round(180 * (Math.pow(watchACycle(), -1 / 2.2) - 1));
      for (int i = 0; i < Math.abs(greys); i++) {
        press(greys > 0 ? "Lighter" : "Darker");
      }
      press("Next");
    }
    assertThat(text()).contains("The profile is saved");
    assertThat(brightness()).isNegative();

    controller.close();
    ShadowChoreographer.setPaused(false);
    run(40);
    open(PlayerActivity.class, null);
    press("Share profile");
    Intent chooser = shadowOf(activity).getNextStartedActivity();
    Uri file =
        chooser
            .getParcelableExtra(Intent.EXTRA_INTENT, Intent.class)
            .getParcelableExtra(Intent.EXTRA_STREAM, Uri.class);
    ProfileProvider provider =
        Robolectric.buildContentProvider(ProfileProvider.class).create(file.getAuthority()).get();
    try (InputStream in =
            new ParcelFileDescriptor.AutoCloseInputStream(provider.openFile(file, "r"));
        Cursor names = provider.query(file, new String[] {"_display_name"}, null, null, null)) {
      BrightnessResponse found = SettingsJson.readProfile(in).response().orElseThrow();
      for (double setting = 0.15; setting < 1; setting += 0.05) {
        assertThat(found.lightAt(setting)).isCloseTo(panelLight(setting), withinPercentage(3));
      }
      assertThat(names.moveToFirst()).isTrue();
      assertThat(names.getString(0)).isEqualTo("profile.json");
    }
  }

  @Test
  public void leavingGivesTheBrightnessBackAndSavesNothing() throws IOException {
    open(MatchingActivity.class, null);
    press("Next");
    press("Next");
    assertThat(text()).as("a pair that was not seen is no match").contains("Pair 1 ");
    controller.pause().resume();
    assertThat(brightness()).isNegative();
    assertThat(ProfileProvider.load(application).response()).isEmpty();
  }
}
