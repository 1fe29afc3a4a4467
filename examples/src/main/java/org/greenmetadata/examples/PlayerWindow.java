package org.greenmetadata.examples;

import java.awt.BorderLayout;
import java.awt.Dimension;
import java.awt.event.WindowAdapter;
import java.awt.event.WindowEvent;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import javax.swing.*;
import org.jspecify.annotations.Nullable;

/** The window and its controls. */
final class PlayerWindow {
  private static final int POSITIONS = 1000;

  private final Session session;
  private final String title;
  private final boolean realBacklight;
  private final AtomicReference<Session.@Nullable Shown> latest = new AtomicReference<>();
  private volatile boolean closed;
  private boolean following;

  PlayerWindow(Session session, String title, boolean realBacklight) {
    this.session = session;
    this.title = title;
    this.realBacklight = realBacklight;
  }

  boolean isClosed() {
    return closed;
  }

  void show(Session.Shown frame) {
    latest.set(frame);
  }

  /** Call this on Swing's thread. */
  void open() {
    PlayerView view = new PlayerView(session, realBacklight);
    JToggleButton pause = new JToggleButton("Pause");
    JSlider position = new JSlider(0, POSITIONS, 0);
    JSlider battery = new JSlider(0, 100, (int) session.battery());
    JLabel batteryLabel = new JLabel();
    pause.addItemListener(event -> session.setPaused(pause.isSelected()));
    position.addChangeListener(
        event -> {
          if (!following) {
            session.seek(session.seconds() * position.getValue() / (POSITIONS + 1));
          }
        });
    battery.addChangeListener(event -> session.setBattery(battery.getValue()));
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
              Session.Shown shown = latest.getAndSet(null);
              batteryLabel.setText("  Battery " + Math.round(session.battery()) + " % ");
              battery.setValue((int) Math.round(session.battery()));
              if (shown != null) {
                view.show(shown);
                following = true;
                if (!position.getValueIsAdjusting()) {
                  position.setValue((int) (POSITIONS * shown.seconds() / session.seconds()));
                }
                following = false;
              }
            })
        .start();
  }
}
