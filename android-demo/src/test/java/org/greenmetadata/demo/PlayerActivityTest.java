package org.greenmetadata.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.robolectric.Shadows.shadowOf;

import android.app.Activity;
import android.app.AlertDialog;
import android.content.Intent;
import android.net.Uri;
import android.widget.EditText;
import android.widget.FrameLayout;
import android.widget.TextView;
import java.io.IOException;
import java.nio.file.Path;
import org.greenmetadata.testing.FileServer;
import org.greenmetadata.testing.Project;
import org.junit.Before;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.robolectric.RobolectricTestRunner;
import org.robolectric.annotation.GraphicsMode;
import org.robolectric.shadows.ShadowAlertDialog;

@RunWith(RobolectricTestRunner.class)
@GraphicsMode(GraphicsMode.Mode.NATIVE)
public class PlayerActivityTest extends SimulatedPhone {
  @Before
  public void launch() {
    open(PlayerActivity.class, null);
  }

  @Test
  public void theSampleIsDimmedUntilTheSwitchIsOff() throws IOException {
    run(3000);
    assertThat(text()).contains("Level 1\n40 dB").containsPattern("Modelled saving: [1-9]\\d? %");
    assertThat(brightness()).isBetween(0.1f, 0.7f);
    screenshot("player");
    assertThat(views(TextView.class))
        .as("no text is cut off")
        .allMatch(view -> view.getLayout().getHeight() <= view.getHeight());
    press("Dim");
    run(4000);
    assertThat(text()).contains("Not dimmed: the dimming is switched off.");
    assertThat(brightness()).isNegative();
  }

  private int savingOverOneLoop() {
    run(12_000);
    return Integer.parseInt(text().replaceAll("(?s).*saving: (\\d+) %.*", "$1"));
  }

  @Test
  public void aHigherLevelSavesMore() {
    int atLevel1 = savingOverOneLoop();
    for (int presses = 0; presses < 4; presses++) {
      press("Level");
    }
    assertThat(savingOverOneLoop()).isGreaterThan(atLevel1);
    assertThat(text()).contains("Level 5\n20 dB");
  }

  private void choose(int button, String address) {
    press("Open");
    AlertDialog dialog = ShadowAlertDialog.getLatestAlertDialog();
    FrameLayout custom = dialog.findViewById(android.R.id.custom);
    ((EditText) custom.getChildAt(0)).setText(address);
    dialog.getButton(button).performClick();
    run(100);
    controller.windowFocusChanged(true);
  }

  @Test
  public void anAddressPlaysOrSaysWhyNot() throws IOException {
    try (FileServer server = new FileServer(Path.of("target"))) {
      choose(AlertDialog.BUTTON_POSITIVE, server.url("assets.zip"));
      run(1000);
      assertThat(text()).contains("cannot be played (ERROR_CODE_PARSING_CONTAINER_UNSUPPORTED)");
      choose(AlertDialog.BUTTON_POSITIVE, " " + server.url("assets/sample.mp4"));
      run(3000);
      assertThat(text()).contains("Modelled saving");
    }
  }

  @Test
  public void aPickedFileWithoutMetadataPlaysUndimmed() {
    choose(AlertDialog.BUTTON_NEGATIVE, "");
    Intent picker = shadowOf(activity).getNextStartedActivityForResult().intent;
    controller.pause();
    assertThat(brightness()).isNegative();
    shadowOf(activity)
        .receiveResult(
            picker,
            Activity.RESULT_OK,
            new Intent()
                .setData(Uri.fromFile(Project.ROOT.resolve("samples/sample.mp4").toFile())));
    controller.resume();
    run(2000);
    assertThat(player().isPlaying()).isTrue();
    assertThat(text()).contains("Not dimmed: the video has no Green Metadata.");
  }
}
