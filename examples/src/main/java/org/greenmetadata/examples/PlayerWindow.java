package org.greenmetadata.examples;

import java.awt.BorderLayout;
import java.awt.Dimension;
import java.awt.event.WindowAdapter;
import java.awt.event.WindowEvent;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import javax.swing.*;
import org.jspecify.annotations.Nullable;

/** The example player's window, with controls for pausing, seeking and the battery. */
final class PlayerWindow {
  private static final int POSITIONS = 1000;

  private final Playback playback;
  private final String title;
  private final boolean realBacklight;
  private final AtomicReference<Playback.@Nullable Frame> latest = new AtomicReference<>();
  private volatile boolean closed;
  private boolean isMovedByPlayback;

  PlayerWindow(Playback playback, String title, boolean realBacklight) {
    this.playback = playback;
    this.title = title;
    this.realBacklight = realBacklight;
  }

  boolean isClosed() {
    return closed;
  }

  void show(Playback.Frame frame) {
    latest.set(frame);
  }

  /** Builds and shows the window. Call this on Swing's thread. */
  void open() {
    PlayerView view = new PlayerView(playback, realBacklight);
    JToggleButton pause = new JToggleButton("Pause");
    JSlider position = new JSlider(0, POSITIONS, 0);
    JSlider battery = new JSlider(0, 100, (int) playback.battery());
    JLabel batteryLabel = new JLabel();
    pause.addItemListener(event -> playback.setPaused(pause.isSelected()));
    position.addChangeListener(
        event -> {
          if (!isMovedByPlayback) {
            playback.seek(playback.durationSeconds() * position.getValue() / (POSITIONS + 1));
          }
        });
    battery.addChangeListener(event -> playback.setBattery(battery.getValue()));
    battery.setMaximumSize(new Dimension(160, 40));
    JPanel controls = new JPanel();
    controls.setLayout(new BoxLayout(controls, BoxLayout.X_AXIS));
    controls.setBorder(BorderFactory.createEmptyBorder(6, 8, 6, 8));
    List.of(pause, position, batteryLabel, battery).forEach(controls::add);
    JFrame frame = new JFrame(title);
    frame.add(view, BorderLayout.CENTER);
    frame.add(controls, BorderLayout.SOUTH);
    frame.addWindowListener(
        new WindowAdapter() {
          @Override
          public void windowClosing(WindowEvent event) {
            closed = true;
          }
        });
    frame.setSize(1000, 560);
    frame.setVisible(true);
    new Timer(
            10,
            event -> {
              Playback.Frame shown = latest.getAndSet(null);
              batteryLabel.setText("  Battery " + Math.round(playback.battery()) + " % ");
              battery.setValue((int) Math.round(playback.battery()));
              if (shown != null) {
                view.show(shown);
                isMovedByPlayback = true;
                if (!position.getValueIsAdjusting()) {
                  position.setValue(
                      (int) (POSITIONS * shown.seconds() / playback.durationSeconds()));
                }
                isMovedByPlayback = false;
              }
            })
        .start();
  }
}
