package org.greenmetadata.demo;

import android.app.Activity;
import android.content.Context;
import android.content.Intent;
import android.net.Uri;
import android.os.Bundle;
import android.os.Handler;
import android.os.Looper;
import android.os.SystemClock;
import android.provider.Settings;
import android.widget.Button;
import android.widget.TextView;
import java.io.IOException;
import java.util.Objects;
import java.util.Optional;
import org.greenmetadata.display.DisplayProfile;
import org.jspecify.annotations.Nullable;

/**
 * Measures what dimming saves on this phone. It plays the start of a film in turns of a minute,
 * alternately plain and dimmed, reads the battery each second, and shows the difference in
 * milliwatts.
 */
public final class MeasureActivity extends Activity {
  private static final String LEVEL = "level";
  private static final long READING_MILLIS = 1000;

  /** By this time into a turn, the player has started and found the metadata. */
  private static final double STARTED_SECONDS = 10;

  private final Handler mainThread = new Handler(Looper.getMainLooper());
  private SavingMeasurement measurement = new SavingMeasurement();
  private DisplayProfile display = DisplayProfile.DEFAULT;
  private @Nullable Playback playback;
  private long startMillis;
  private int turn;
  private int brightness;

  private AspectRatioLayout videoLayout;
  private TextView status;
  private Button button;

  static Intent intent(Context context, Uri film, int level) {
    return new Intent(context, MeasureActivity.class).setData(film).putExtra(LEVEL, level);
  }

  @Override
  protected void onCreate(@Nullable Bundle state) {
    super.onCreate(state);
    videoLayout = new AspectRatioLayout(this);
    ScreenLayout layout = new ScreenLayout(this, videoLayout);
    status =
        layout.text(
            "This takes ten minutes. Unplug the charger, switch adaptive brightness off, set the"
                + " brightness that you watch films at, and then leave the phone alone.");
    button = layout.button("Start", this::startOrStop);
    layout.addRow(status);
    layout.addRow(button);
  }

  @Override
  protected void onPause() {
    if (playback != null) {
      end("The measurement was interrupted.");
    }
    super.onPause();
  }

  private void startOrStop() {
    if (playback != null) {
      end("The measurement was stopped.");
      return;
    }
    try {
      display = ProfileProvider.load(this);
    } catch (IOException e) {
      end("The saved profile cannot be read: " + e.getMessage());
      return;
    }
    measurement = new SavingMeasurement();
    startMillis = SystemClock.elapsedRealtime();
    brightness = brightnessSetting();
    turn = -1;
    button.setText("Stop");
    takeReading();
  }

  private void takeReading() {
    double seconds = (SystemClock.elapsedRealtime() - startMillis) / 1000.0;
    BatteryGauge.Reading reading = BatteryGauge.read(this);
    measurement.add(seconds, reading);
    Optional<String> fault = fault(seconds, reading);
    int dueTurn = (int) (seconds / SavingMeasurement.TURN_SECONDS);
    if (fault.isPresent()) {
      end(fault.get());
    } else if (dueTurn >= SavingMeasurement.TURNS) {
      end("The result is being worked out.");
      SavingMeasurement finished = measurement;
      new Thread(
              () -> {
                String result = finished.saving().describe();
                mainThread.post(() -> status.setText(result));
              })
          .start();
    } else {
      if (dueTurn != turn) {
        startTurn(dueTurn);
      }
      mainThread.postDelayed(this::takeReading, READING_MILLIS);
    }
  }

  /** Returns a message for the user if something would spoil the measurement, such as a charger. */
  private Optional<String> fault(double seconds, BatteryGauge.Reading reading) {
    if (reading.plugged()) {
      return Optional.of("Unplug the charger, since it hides what the phone draws.");
    }
    if (!measurement.gaugeUpdatesOftenEnough(seconds)) {
      return Optional.of("This phone reports its battery's current too seldom, or not at all.");
    }
    if (brightnessSetting() != brightness) {
      return Optional.of("The brightness has changed. Switch adaptive brightness off.");
    }
    if (playback == null || seconds % SavingMeasurement.TURN_SECONDS < STARTED_SECONDS) {
      return Optional.empty();
    }
    if (playback.error().isPresent() || !SavingMeasurement.isDimmed(turn)) {
      return playback.error();
    }
    return playback
        .reason()
        .map(reason -> "Nothing can be measured, since " + reason.description() + ".");
  }

  /** Each turn has a new player, so that plain and dimmed turns decode the same pictures. */
  private void startTurn(int next) {
    closePlayback();
    turn = next;
    Uri film = Objects.requireNonNull(getIntent().getData());
    boolean dimmed = SavingMeasurement.isDimmed(turn);
    playback =
        dimmed
            ? Playback.dimmed(this, videoLayout, film, display)
            : Playback.plain(this, videoLayout, film);
    playback.setDimming(dimmed, getIntent().getIntExtra(LEVEL, 0));
    status.setText(
        "Turn "
            + (turn + 1)
            + " of "
            + SavingMeasurement.TURNS
            + (dimmed ? ": dimmed" : ": plain"));
  }

  private void end(String message) {
    mainThread.removeCallbacksAndMessages(null);
    closePlayback();
    status.setText(message);
    button.setText("Start");
  }

  private void closePlayback() {
    if (playback != null) {
      playback.close();
      playback = null;
    }
  }

  private int brightnessSetting() {
    return Settings.System.getInt(getContentResolver(), Settings.System.SCREEN_BRIGHTNESS, -1);
  }
}
