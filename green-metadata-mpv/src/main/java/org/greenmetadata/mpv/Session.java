package org.greenmetadata.mpv;

import java.io.IOException;
import java.net.URI;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.greenmetadata.Timeline;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.internal.Text;
import org.greenmetadata.player.Decision;
import org.greenmetadata.player.DimmingController;
import org.greenmetadata.player.Reason;
import org.greenmetadata.player.Screen;
import org.jspecify.annotations.Nullable;

/**
 * Follows one mpv until it ends. It hands mpv's and the laptop's events to a {@link
 * DimmingController}, and applies its decisions. Times are in microseconds.
 */
final class Session {
  private static final long IDLE_POLL_MICROS = 1_000_000;

  /** Often enough to see the presses of a brightness key one by one. */
  private static final long DIMMED_POLL_MICROS = 50_000;

  private static final long NO_FRAME = Long.MIN_VALUE;

  private final MpvConnection mpv;
  private final MpvState state = new MpvState();
  private final DisplayProfile profile;
  private final Screen.Builder backlight;
  private final DimmingController controller;
  private final PanelDriver panel;
  private final ContrastDriver contrast;
  private final LaptopState laptop;
  private final QualityKey qualityKey;
  private final Notices notices;
  private final Guard guard;
  private final @Nullable URI service;
  private MpvScreen screen;
  private Optional<Objection> pictureObjection = MpvPicture.check(state);
  private @Nullable Film film;
  private @Nullable Timeline timeline;
  private long frameMicros = NO_FRAME;
  private boolean seeking;
  private boolean switchedOn = true;
  private boolean hasDimmed;

  Session(MpvDimmer options, MpvConnection mpv, PanelHold hold) {
    this.mpv = mpv;
    profile = options.display;
    service = options.service;
    backlight = DriverResponse.screen(hold.backlight, profile);
    screen = MpvScreen.of(state, 1, true);
    controller = new DimmingController(screen.on(backlight), options.policy);
    panel = new PanelDriver(hold, controller);
    contrast = new ContrastDriver(mpv);
    laptop = new LaptopState(options.sysfs);
    qualityKey = new QualityKey(controller);
    notices = new Notices(mpv, options.messages);
    guard = new Guard(mpv, hold.backlight);
  }

  /** Dims until mpv has gone. */
  void run() throws IOException, InterruptedException {
    for (int i = 0; i < MpvState.OBSERVED.size(); i++) {
      mpv.send("observe_property", i + 1, MpvState.OBSERVED.get(i));
    }
    try {
      long wakeAt = now();
      while (mpv.poll(millisUntil(wakeAt), this::take)) {
        wakeAt = update(now());
      }
    } finally {
      setFilm(null);
      contrast.apply(1);
    }
  }

  /** Brings the user's brightness back, and keeps trying for some time if the system resists. */
  void restore(long patienceMicros) throws IOException, InterruptedException {
    controller.setObstacle(Reason.NO_VIDEO);
    for (long end = now() + patienceMicros; panel.isHeld() && now() < end; Thread.sleep(10)) {
      panel.read(now());
      panel.releaseAfter(panel.decide(now()), now());
    }
  }

  private void take(MpvConnection.Event event) {
    switch (event.kind()) {
      case "property-change" -> changed(event.name(), event.data());
      case "seek", "start-file", "end-file" -> setSeeking(true);
      case "playback-restart" -> setSeeking(false);
      case "client-message" -> pressed(event.data());
      default -> {}
    }
  }

  private void changed(String property, @Nullable Object value) {
    state.put(property, value);
    if (MpvPicture.PROPERTIES.contains(property)) {
      pictureObjection = MpvPicture.check(state);
    }
    switch (property) {
      case "contrast" -> contrast.heard(state.number(property, 0));
      case "display-names" -> laptop.expire();
      case "path" ->
          setFilm(value instanceof String path ? new Film(path, service, mpv::wakeUp) : null);
      case "time-pos" -> {
        if (film != null && !seeking) {
          state.micros().ifPresent(film.clock::frame);
        }
      }
      default -> {}
    }
  }

  private void setFilm(@Nullable Film next) {
    if (film != null) {
      film.close();
    }
    film = next;
  }

  private void setSeeking(boolean nowSeeking) {
    seeking = nowSeeking;
    frameMicros = NO_FRAME;
    controller.seek();
    if (film != null) {
      film.clock.seek();
    }
  }

  private void pressed(@Nullable Object message) {
    if (List.of("greenmeta-toggle").equals(message)) {
      switchedOn = !switchedOn;
      // Either way, the controller may try a desktop again that has fought it.
      controller.setObstacle(Reason.SWITCHED_OFF);
      notices.showStatus(now());
    } else if (List.of("greenmeta-level").equals(message)) {
      qualityKey.press(timeline);
      notices.showStatus(now());
    }
  }

  /** Decides once, and returns when to do so again if mpv reports nothing. */
  private long update(long now) throws IOException, InterruptedException {
    boolean polled = laptop.poll(state.list("display-names"), !panel.isHeld(), now);
    if (polled || panel.isHeld()) {
      panel.read(now);
    }
    controller.setBattery(laptop.batteryPercent(), laptop.isOnBattery());
    if (film != null) {
      film.lookUpWhenDue(state, !seeking && state.showsAFilm() && state.micros().isPresent());
    }
    reportPlayback(now);
    Optional<Objection> objection = objection();
    controller.setObstacle(objection.map(Objection::reason).orElse(null));
    if (controller.reason().isEmpty()) {
      panel.take(now).ifPresent(controller::setObstacle);
    }
    if (panel.isHeld()) {
      guard.arm(controller.userSetting(), contrast.userContrast());
    }
    Decision decision = panel.decide(now);
    contrast.apply(decision.adjustment().gain());
    panel.releaseAfter(decision, now);
    if (!panel.isHeld()) {
      guard.disarm();
    }
    tell(decision, objection.or(() -> decision.reason().map(Objection::of)).orElse(null), now);
    return Math.min(
        decision.nextDecisionMicros().orElse(Long.MAX_VALUE),
        now + (panel.isHeld() ? DIMMED_POLL_MICROS : IDLE_POLL_MICROS));
  }

  private void reportPlayback(long now) {
    MpvScreen nextScreen = MpvScreen.of(state, contrast.userGain(), seeking);
    if (!nextScreen.equals(screen)) {
      screen = nextScreen;
      controller.setScreen(screen.on(backlight));
    }
    controller.setSpeed(Math.max(0.001, state.number("speed", 1)));
    controller.setPaused(state.flag("pause"));
    // An output without a window has no focus to report.
    controller.setFocused(state.flag("focused", true));
    Timeline nextTimeline = film == null ? null : film.timeline();
    if (isAnother(nextTimeline)) {
      timeline = nextTimeline;
      controller.setTimeline(timeline);
      frameMicros = NO_FRAME;
    }
    OptionalLong micros = state.micros();
    if (film != null && micros.isPresent() && micros.getAsLong() != frameMicros) {
      frameMicros = micros.getAsLong();
      controller.frame(film.timelineMicros(frameMicros), now);
      if (seeking) {
        // That was the seek's target, which lets the light be ready before its picture is shown.
        controller.seek();
      }
    }
  }

  /** Comparing two long timelines sample by sample would cost too much with each frame. */
  @SuppressWarnings("ReferenceEquality")
  private boolean isAnother(@Nullable Timeline next) {
    return next != timeline;
  }

  /** Returns the first reason that the controller cannot know. The gentle ones come last. */
  private Optional<Objection> objection() {
    Film playing = film;
    if (playing == null || !state.showsAFilm() || state.micros().isEmpty()) {
      return Optional.of(Objection.of(Reason.NO_VIDEO));
    }
    boolean fullScreen = state.flag("fullscreen") && !state.flag("window-minimized");
    return pictureObjection
        .or(() -> playing.check(state))
        .or(() -> unless(fullScreen, Reason.NOT_FULL_SCREEN))
        .or(() -> unless(laptop.showsOnThePanel(), Reason.OTHER_DISPLAY))
        .or(() -> unless(switchedOn, Reason.SWITCHED_OFF))
        .or(() -> unless(!laptop.hasAutomaticBrightness(), Reason.AUTOMATIC_BRIGHTNESS));
  }

  private void tell(Decision decision, @Nullable Objection objection, long now) {
    notices.objection(
        switchedOn ? objection : null, film == null ? "" : film.name, laptop.isOnBattery(), now);
    if (!hasDimmed && !decision.isUndimmed() && objection == null) {
      hasDimmed = true;
      notices.showStatus(now);
    }
    if (!notices.needsStatus(now)) {
      return;
    }
    Objection told = switchedOn ? objection : Objection.of(Reason.SWITCHED_OFF);
    double saving = profile.saving(profile.power().milliwatts(decision.adjustment().backlight()));
    notices.status(
        told != null
            ? "not dimming: " + told.text()
            : Text.format(
                "%s, modelled saving %.0f %%",
                qualityKey.describe(timeline), 100 * Math.max(0, saving)),
        now);
  }

  private static Optional<Objection> unless(boolean condition, Reason reason) {
    return condition ? Optional.empty() : Optional.of(Objection.of(reason));
  }

  private static long millisUntil(long micros) {
    return Math.max(1, (micros - now() + 999) / 1000);
  }

  private static long now() {
    return System.nanoTime() / 1000;
  }
}
