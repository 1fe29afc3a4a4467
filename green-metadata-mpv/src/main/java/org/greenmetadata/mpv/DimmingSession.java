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
 * The event loop that dims for one mpv until it ends. It passes mpv's and the laptop's events to a
 * {@link DimmingController}, and applies the decisions to the backlight and to mpv's contrast.
 * Times are in microseconds.
 */
final class DimmingSession {
  private static final long IDLE_POLL_MICROS = 1_000_000;

  /** Short enough to see each press of a brightness key separately. */
  private static final long DIMMED_POLL_MICROS = 50_000;

  private static final long NO_FRAME = Long.MIN_VALUE;

  private final MpvConnection mpv;
  private final MpvState state = new MpvState();
  private final DisplayProfile profile;
  private final Screen.Builder screenBuilder;
  private final DimmingController controller;
  private final BacklightControl backlightControl;
  private final ContrastControl contrast;
  private final LaptopState laptop;
  private final QualityKey qualityKey;
  private final StatusMessages messages;
  private final CrashGuard guard;
  private final @Nullable URI service;
  private ContrastCapabilities capabilities;
  private Optional<ExplainedReason> pictureObstacle = PictureCheck.check(state);
  private @Nullable Film film;
  private @Nullable Timeline timeline;
  private long frameMicros = NO_FRAME;
  private boolean seeking;
  private boolean switchedOn = true;
  private boolean hasDimmed;

  DimmingSession(MpvDimmer options, MpvConnection mpv, BacklightLease lease) {
    this.mpv = mpv;
    profile = options.display;
    service = options.service;
    screenBuilder = DriverResponse.screen(lease.backlight, profile);
    capabilities = ContrastCapabilities.of(state, 1, true);
    controller = new DimmingController(capabilities.toScreen(screenBuilder), options.policy);
    backlightControl = new BacklightControl(lease, controller);
    contrast = new ContrastControl(mpv);
    laptop = new LaptopState(options.sysfs);
    qualityKey = new QualityKey(controller);
    messages = new StatusMessages(mpv, options.messages);
    guard = new CrashGuard(mpv, lease.backlight);
  }

  /** Dims until mpv has gone. */
  void run() throws IOException, InterruptedException {
    for (int i = 0; i < MpvState.OBSERVED.size(); i++) {
      mpv.send("observe_property", i + 1, MpvState.OBSERVED.get(i));
    }
    try {
      long wakeAt = now();
      while (mpv.poll(millisUntil(wakeAt), this::onEvent)) {
        wakeAt = update(now());
      }
    } finally {
      setFilm(null);
      contrast.apply(1);
    }
  }

  /**
   * Restores the user's brightness, and retries until the timeout if the system refuses or
   * overrides it.
   */
  void restore(long timeoutMicros) throws IOException, InterruptedException {
    controller.setObstacle(Reason.NO_VIDEO);
    for (long end = now() + timeoutMicros;
        backlightControl.isHeld() && now() < end;
        Thread.sleep(10)) {
      backlightControl.read(now());
      backlightControl.releaseAfter(backlightControl.decide(now()), now());
    }
  }

  private void onEvent(MpvConnection.Event event) {
    switch (event.kind()) {
      case "property-change" -> onPropertyChange(event.name(), event.data());
      case "seek", "start-file", "end-file" -> setSeeking(true);
      case "playback-restart" -> setSeeking(false);
      case "client-message" -> onKeyMessage(event.data());
      default -> {}
    }
  }

  private void onPropertyChange(String property, @Nullable Object value) {
    state.put(property, value);
    if (PictureCheck.PROPERTIES.contains(property)) {
      pictureObstacle = PictureCheck.check(state);
    }
    switch (property) {
      case "contrast" -> contrast.onReported(state.number(property, 0));
      case "display-names" -> laptop.expire();
      case "path" ->
          setFilm(value instanceof String path ? new Film(path, service, mpv::wakeUp) : null);
      case "time-pos" -> {
        if (film != null && !seeking) {
          state.micros().ifPresent(film.timestamps::frame);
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
      film.timestamps.seek();
    }
  }

  private void onKeyMessage(@Nullable Object message) {
    if (List.of("greenmeta-toggle").equals(message)) {
      switchedOn = !switchedOn;
      // Every toggle clears BRIGHTNESS_CONTESTED, so that the user can make the controller try
      // again.
      controller.setObstacle(Reason.SWITCHED_OFF);
      messages.showStatus(now());
    } else if (List.of("greenmeta-level").equals(message)) {
      qualityKey.press(timeline);
      messages.showStatus(now());
    }
  }

  /**
   * Makes and applies one decision. Returns when the next is due if mpv reports no event before.
   */
  private long update(long now) throws IOException, InterruptedException {
    boolean polled = laptop.poll(state.list("display-names"), !backlightControl.isHeld(), now);
    if (polled || backlightControl.isHeld()) {
      backlightControl.read(now);
    }
    controller.setBattery(laptop.batteryPercent(), laptop.isOnBattery());
    if (film != null) {
      film.lookUpWhenDue(state, !seeking && state.showsVideo() && state.micros().isPresent());
    }
    reportPlayback(now);
    Optional<ExplainedReason> obstacle = findObstacle();
    controller.setObstacle(obstacle.map(ExplainedReason::reason).orElse(null));
    if (controller.reason().isEmpty()) {
      backlightControl.take(now).ifPresent(controller::setObstacle);
    }
    if (backlightControl.isHeld()) {
      guard.arm(controller.userSetting(), contrast.userContrast());
    }
    Decision decision = backlightControl.decide(now);
    contrast.apply(decision.adjustment().gain());
    backlightControl.releaseAfter(decision, now);
    if (!backlightControl.isHeld()) {
      guard.disarm();
    }
    showMessages(
        decision, obstacle.or(() -> decision.reason().map(ExplainedReason::of)).orElse(null), now);
    return Math.min(
        decision.nextDecisionMicros().orElse(Long.MAX_VALUE),
        now + (backlightControl.isHeld() ? DIMMED_POLL_MICROS : IDLE_POLL_MICROS));
  }

  private void reportPlayback(long now) {
    ContrastCapabilities nextCapabilities =
        ContrastCapabilities.of(state, contrast.userGain(), seeking);
    if (!nextCapabilities.equals(capabilities)) {
      capabilities = nextCapabilities;
      controller.setScreen(capabilities.toScreen(screenBuilder));
    }
    controller.setSpeed(Math.max(0.001, state.number("speed", 1)));
    controller.setPaused(state.flag("pause"));
    // An output without a window has no focus to report.
    controller.setFocused(state.flag("focused", true));
    Timeline nextTimeline = film == null ? null : film.timeline();
    if (isNewTimeline(nextTimeline)) {
      timeline = nextTimeline;
      controller.setTimeline(timeline);
      frameMicros = NO_FRAME;
    }
    OptionalLong micros = state.micros();
    if (film != null && micros.isPresent() && micros.getAsLong() != frameMicros) {
      frameMicros = micros.getAsLong();
      controller.frame(film.timelineMicros(frameMicros), now);
      if (seeking) {
        // This time is only the seek's target. Reporting it lets the backlight be ready before the
        // picture is shown.
        controller.seek();
      }
    }
  }

  /**
   * Compares by identity, because comparing long timelines sample by sample is too slow for every
   * frame.
   */
  @SuppressWarnings("ReferenceEquality")
  private boolean isNewTimeline(@Nullable Timeline next) {
    return next != timeline;
  }

  /**
   * Returns the first reason for not dimming that the controller cannot know by itself. Reasons
   * that allow a slow ramp back come last, so that they do not hide an urgent one.
   */
  private Optional<ExplainedReason> findObstacle() {
    Film playing = film;
    if (playing == null || !state.showsVideo() || state.micros().isEmpty()) {
      return Optional.of(ExplainedReason.of(Reason.NO_VIDEO));
    }
    boolean fullScreen = state.flag("fullscreen") && !state.flag("window-minimized");
    return pictureObstacle
        .or(() -> playing.check(state))
        .or(() -> unless(fullScreen, Reason.NOT_FULL_SCREEN))
        .or(() -> unless(laptop.isOnBuiltInPanel(), Reason.OTHER_DISPLAY))
        .or(() -> unless(switchedOn, Reason.SWITCHED_OFF))
        .or(() -> unless(!laptop.hasAutomaticBrightness(), Reason.AUTOMATIC_BRIGHTNESS));
  }

  private void showMessages(Decision decision, @Nullable ExplainedReason obstacle, long now) {
    messages.reportReason(
        switchedOn ? obstacle : null, film == null ? "" : film.name, laptop.isOnBattery(), now);
    if (!hasDimmed && !decision.isUndimmed() && obstacle == null) {
      hasDimmed = true;
      messages.showStatus(now);
    }
    if (!messages.needsStatus(now)) {
      return;
    }
    ExplainedReason shown = switchedOn ? obstacle : ExplainedReason.of(Reason.SWITCHED_OFF);
    double saving = profile.saving(profile.power().milliwatts(decision.adjustment().backlight()));
    messages.status(
        shown != null
            ? "not dimming: " + shown.text()
            : Text.format(
                "%s, modelled saving %.0f %%",
                qualityKey.describe(timeline), 100 * Math.max(0, saving)),
        now);
  }

  private static Optional<ExplainedReason> unless(boolean condition, Reason reason) {
    return condition ? Optional.empty() : Optional.of(ExplainedReason.of(reason));
  }

  private static long millisUntil(long micros) {
    return Math.max(1, (micros - now() + 999) / 1000);
  }

  private static long now() {
    return System.nanoTime() / 1000;
  }
}
