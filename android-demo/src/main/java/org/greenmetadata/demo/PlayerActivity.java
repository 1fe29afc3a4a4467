package org.greenmetadata.demo;

import android.app.Activity;
import android.app.AlertDialog;
import android.content.Intent;
import android.net.Uri;
import android.os.Bundle;
import android.os.Handler;
import android.os.Looper;
import android.text.InputType;
import android.view.Gravity;
import android.widget.Button;
import android.widget.EditText;
import android.widget.Switch;
import android.widget.TextView;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import org.greenmetadata.MetadataFormat;
import org.greenmetadata.display.DisplayProfile;
import org.jspecify.annotations.Nullable;

/** The first screen: it plays a film, and says what the dimming saves or why there is none. */
public final class PlayerActivity extends Activity {
  private static final Uri SAMPLE = Uri.parse("asset:///sample.mp4");
  private static final int PICK_A_FILE = 1;
  private static final long STATUS_MILLIS = 500;

  /** The PSNR targets in dB of levels 1 and up, unless {@code greenmeta mux} was given others. */
  private static final List<Integer> TARGETS = MetadataFormat.DEFAULT_TARGETS;

  private final Handler mainThread = new Handler(Looper.getMainLooper());
  private DisplayProfile display = DisplayProfile.DEFAULT;
  private Uri film = SAMPLE;
  private long positionMillis;
  private int level = 1;
  private @Nullable Playback playback;
  private double savingSum;
  private int savingCount;

  private AspectRatioLayout videoLayout;
  private TextView status;
  private Switch dimming;
  private Button levelButton;

  @Override
  protected void onCreate(@Nullable Bundle state) {
    super.onCreate(state);
    videoLayout = new AspectRatioLayout(this);
    ScreenLayout layout = new ScreenLayout(this, videoLayout);
    status = layout.text("");
    // A text that changed its height would resize the picture.
    status.setLines(2);
    dimming = new Switch(this);
    dimming.setText("Dim");
    dimming.setGravity(Gravity.CENTER);
    dimming.setChecked(true);
    dimming.setOnCheckedChangeListener((view, checked) -> applyChoices());
    levelButton = layout.button("", this::nextLevel);
    layout.addRow(status);
    layout.addRow(dimming, levelButton, layout.button("Open", this::askForFilm));
    layout.addRow(
        layout.button("Measure", () -> startActivity(MeasureActivity.intent(this, film, level))),
        layout.button(
            "Match by eye", () -> startActivity(new Intent(this, MatchingActivity.class))),
        layout.button("Share profile", this::shareProfile));
  }

  @Override
  protected void onResume() {
    super.onResume();
    try {
      display = ProfileProvider.load(this);
    } catch (IOException e) {
      showMessage("The saved profile cannot be read, so the default is used: " + e.getMessage());
    }
    start();
  }

  @Override
  protected void onPause() {
    stop();
    super.onPause();
  }

  @Override
  protected void onActivityResult(int request, int result, @Nullable Intent picked) {
    if (request == PICK_A_FILE && picked != null && picked.getData() != null) {
      open(picked.getData());
    }
  }

  private void start() {
    playback = Playback.dimmed(this, videoLayout, film, display);
    playback.player.seekTo(positionMillis);
    applyChoices();
    showStatus();
  }

  private void stop() {
    mainThread.removeCallbacksAndMessages(null);
    if (playback != null) {
      positionMillis = playback.player.getCurrentPosition();
      playback.close();
      playback = null;
    }
  }

  private void open(Uri next) {
    boolean resumed = playback != null;
    stop();
    film = next;
    positionMillis = 0;
    if (resumed) {
      start();
    }
  }

  private void nextLevel() {
    level = (level + 1) % (TARGETS.size() + 1);
    applyChoices();
  }

  private void applyChoices() {
    levelButton.setText(
        "Level " + level + "\n" + (level == 0 ? "lossless" : TARGETS.get(level - 1) + " dB"));
    savingSum = 0;
    savingCount = 0;
    if (playback != null) {
      playback.setDimming(dimming.isChecked(), level);
    }
  }

  private void showStatus() {
    if (playback != null) {
      status.setText(describe(playback));
      mainThread.postDelayed(this::showStatus, STATUS_MILLIS);
    }
  }

  private String describe(Playback playing) {
    if (playing.error().isPresent()) {
      return playing.error().get();
    }
    if (playing.reason().isPresent()) {
      return "Not dimmed: " + playing.reason().get().description() + ".";
    }
    savingSum += display.saving(display.power().milliwatts(playing.backlight()));
    savingCount++;
    return String.format(
        Locale.ROOT,
        "The backlight is at %.0f %%.\nModelled saving: %.0f %% of an LCD's power.",
        100 * playing.backlight(),
        100 * savingSum / savingCount);
  }

  private void askForFilm() {
    EditText address = new EditText(this);
    address.setHint("https://example.org/master.m3u8");
    address.setInputType(InputType.TYPE_CLASS_TEXT | InputType.TYPE_TEXT_VARIATION_URI);
    Intent picker =
        new Intent(Intent.ACTION_OPEN_DOCUMENT)
            .addCategory(Intent.CATEGORY_OPENABLE)
            .setType("video/*");
    new AlertDialog.Builder(this)
        .setTitle("Open a film with Green Metadata")
        .setView(address)
        .setPositiveButton(
            "Address", (dialog, which) -> open(Uri.parse(address.getText().toString().trim())))
        .setNegativeButton("File", (dialog, which) -> startActivityForResult(picker, PICK_A_FILE))
        .setNeutralButton("Sample", (dialog, which) -> open(SAMPLE))
        .show();
  }

  private void shareProfile() {
    if (display.response().isPresent()) {
      startActivity(Intent.createChooser(ProfileProvider.sharingIntent(), "Share the profile"));
    } else {
      showMessage("There is no profile of this panel yet. Match by eye makes one.");
    }
  }

  private void showMessage(String message) {
    new AlertDialog.Builder(this).setMessage(message).setPositiveButton("OK", null).show();
  }
}
