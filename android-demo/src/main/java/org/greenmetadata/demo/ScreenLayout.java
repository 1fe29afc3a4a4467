package org.greenmetadata.demo;

import static android.view.ViewGroup.LayoutParams.MATCH_PARENT;
import static android.view.ViewGroup.LayoutParams.WRAP_CONTENT;

import android.app.Activity;
import android.graphics.Color;
import android.view.Gravity;
import android.view.View;
import android.widget.Button;
import android.widget.FrameLayout;
import android.widget.LinearLayout;
import android.widget.TextView;

/** The layout of each of the app's screens: a picture on black, with rows of controls below it. */
final class ScreenLayout {
  private final Activity activity;
  private final LinearLayout column;

  ScreenLayout(Activity activity, View picture) {
    this.activity = activity;
    FrameLayout stage = new FrameLayout(activity);
    stage.addView(
        picture, new FrameLayout.LayoutParams(MATCH_PARENT, MATCH_PARENT, Gravity.CENTER));
    column = new LinearLayout(activity);
    column.setOrientation(LinearLayout.VERTICAL);
    column.setBackgroundColor(Color.BLACK);
    column.setKeepScreenOn(true);
    column.addView(stage, new LinearLayout.LayoutParams(MATCH_PARENT, 0, 1));
    activity.setContentView(column);
  }

  /** Adds a row of views that share its width equally. */
  void addRow(View... views) {
    LinearLayout row = new LinearLayout(activity);
    int margin = Math.round(8 * activity.getResources().getDisplayMetrics().density);
    row.setPadding(margin, 0, margin, margin / 2);
    row.setGravity(Gravity.CENTER_VERTICAL);
    for (View view : views) {
      row.addView(view, new LinearLayout.LayoutParams(0, WRAP_CONTENT, 1));
    }
    column.addView(row);
  }

  TextView text(String text) {
    TextView view = new TextView(activity);
    view.setGravity(Gravity.CENTER);
    view.setTextSize(16);
    view.setText(text);
    return view;
  }

  Button button(String label, Runnable action) {
    Button button = new Button(activity);
    button.setText(label);
    button.setAllCaps(false);
    button.setOnClickListener(view -> action.run());
    return button;
  }
}
