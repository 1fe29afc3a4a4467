package org.greenmetadata.mpv;

import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.greenmetadata.DisplayLimits;
import org.greenmetadata.OperatingPoint;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.internal.StepLimit;
import org.greenmetadata.internal.Text;
import org.greenmetadata.internal.Ticks;
import org.jspecify.annotations.Nullable;

/** Follows one mpv until it ends, and keeps its contrast and the panel in step. */
final class Session {
  private static final long POLL_MILLIS = 1000;

  /** Often enough to see the presses of a brightness key one by one. */
  private static final long KEY_POLL_MILLIS = 50;

  /** A clock that steps back by more, without a seek, has restarted. */
  private static final long RESTART_MICROS = 500_000;

  /** Frames and their events come a little unevenly. */
  private static final long JITTER_NANOS = 8_000_000;

  /** A picture that has stood for this long gets its steps from the clock. */
  private static final long STILL_NANOS = 100_000_000;

  private final MpvDimmer options;
  private final MpvConnection mpv;
  private final PanelHold hold;
  private final DisplayProfile panelProfile;
  private final MpvState state = new MpvState();
  private final OwnContrast contrast = new OwnContrast();
  private @Nullable Film film;
  private Optional<Battery> battery = Optional.empty();
  private boolean onThePanel;
  private long nextPoll = System.nanoTime();
  private boolean switchedOn = true;
  private boolean seeking;
  private boolean restarted;
  private boolean announce;
  private boolean hasDimmed;
  private long lastMicros = Long.MIN_VALUE;
  private DisplayLimits limits = DisplayLimits.DEFAULT;
  private StepLimit steps = StepLimit.forClipLevel(Setting.VARIATION_FOR_WHOLE_NUMBERS);
  private int clipLevel = 255;
  private int goal = 255;
  private long changedAt = nextPoll;
  private long changedAtMicros;
  private long movedAt = nextPoll;
  private int full;
  private boolean panelIsTaken;
  private List<String> guarded = List.of();

  Session(MpvDimmer options, MpvConnection mpv, PanelHold hold) {
    this.options = options;
    this.mpv = mpv;
    this.hold = hold;
    this.panelProfile = Panel.withResponse(hold.device, options.display);
  }

  void run() throws IOException {
    for (int i = 0; i < MpvState.OBSERVED.size(); i++) {
      mpv.send("observe_property", i + 1, MpvState.OBSERVED.get(i));
    }
    try {
      while (mpv.poll(waitMillis(), this::take)) {
        update();
      }
    } finally {
      mpv.send("set_property", "contrast", contrast.own());
    }
  }

  private long waitMillis() {
    if (clipLevel != goal) {
      return Math.min(KEY_POLL_MILLIS, 10L + limits.intervalMillis());
    }
    return clipLevel < 255 ? KEY_POLL_MILLIS : POLL_MILLIS;
  }

  private void take(MpvConnection.Event event) {
    switch (event.kind()) {
      case "property-change" -> property(event.name(), event.data());
      case "seek", "start-file", "end-file" -> {
        seeking = true;
        lastMicros = Long.MIN_VALUE;
      }
      case "playback-restart" -> seeking = false;
      case "client-message" -> {
        if (List.of("greenmeta-toggle").equals(event.data())) {
          switchedOn = !switchedOn;
          announce = true;
        }
      }
      default -> {}
    }
  }

  private void property(String name, @Nullable Object value) {
    state.put(name, value);
    switch (name) {
      case "contrast" -> contrast.heard(state.number(name, 0));
      case "display-names" -> nextPoll = System.nanoTime();
      case "path" -> {
        film =
            value instanceof String path ? new Film(path, state.folder(), options.messages) : null;
        restarted = false;
      }
      default -> {}
    }
  }

  private void update() throws IOException {
    long now = System.nanoTime();
    boolean polls = now - nextPoll >= 0;
    if (polls) {
      readLaptop();
      nextPoll = now + 1_000_000 * POLL_MILLIS;
    }
    long micros = state.micros().orElse(Long.MIN_VALUE);
    restarted |=
        !seeking
            && micros != Long.MIN_VALUE
            && lastMicros != Long.MIN_VALUE
            && micros < lastMicros - RESTART_MICROS;
    if (micros != lastMicros) {
      movedAt = now;
    }
    lastMicros = seeking ? Long.MIN_VALUE : micros;
    Film playing = film;
    if (playing != null && state.showsAFilm()) {
      playing.shown();
    }
    String problem =
        playing == null || seeking || micros == Long.MIN_VALUE
            ? "no video"
            : restarted
                ? "its timestamps restart"
                : Objects.requireNonNullElse(
                    state.pictureProblem(), Objects.requireNonNullElse(playing.problem(state), ""));
    String reason = problem.isEmpty() ? reasonToRampBack(polls) : problem;
    int before = clipLevel;
    OptionalInt psnr = OptionalInt.empty();
    if (playing == null || !problem.isEmpty()) {
      // Nothing is known of the next picture, so there is no time for a ramp.
      goal = 255;
      clipLevel = 255;
    } else {
      Foresight foresight = playing.foresight(display(), options.policy, state.number("speed", 1));
      int needed =
          foresight.clipLevel(playing.ownTime(micros), battery.map(Battery::percent).orElse(100.0));
      psnr = foresight.targetPsnr();
      goal = reason.isEmpty() ? Math.max(Setting.LOWEST_CLIP_LEVEL, needed) : 255;
      step(foresight.limits(), needed, micros, now);
      // A ramp that has fallen behind, as on a busy machine, would clip the scene that it leads to.
      clipLevel = Math.max(clipLevel, foresight.neededAt(playing.ownTime(micros)));
    }
    Panel panel = hold.panel();
    if (panel != null && clipLevel == 255 && !reason.isEmpty() && (!seeking || polls)) {
      letGo();
    } else if (panel != null
        && (panel.full() != full || clipLevel != before || polls || contrast.hasChanged())) {
      apply(panel);
    }
    announce |= clipLevel < 255 && !hasDimmed;
    hasDimmed |= clipLevel < 255;
    if (announce) {
      announce = false;
      mpv.send("show-text", line(reason, psnr), 2500);
    }
  }

  /**
   * Takes the panel if nothing else speaks against dimming. One that is taken is tried again with
   * each poll.
   */
  private String reasonToRampBack(boolean polls) throws IOException {
    if (!switchedOn) {
      return "switched off";
    }
    if (!state.flag("fullscreen") || state.flag("window-minimized")) {
      return "not in full screen";
    }
    if (!battery.map(Battery::isDischarging).orElse(false)) {
      return "not on battery";
    }
    if (!onThePanel) {
      return "not on the built-in panel";
    }
    panelIsTaken = (panelIsTaken && !polls) || !hold.take();
    return panelIsTaken ? "another player is dimming" : "";
  }

  /**
   * One step goes with each frame that is an interval after the last; in a pause, with the clock.
   */
  private void step(DisplayLimits next, int needed, long micros, long now) {
    if (next.variation() != limits.variation()) {
      steps = StepLimit.forClipLevel(next.variation());
    }
    limits = next;
    long interval = 1_000_000L * options.display.limits().intervalMillis();
    boolean frameIsDue =
        Math.abs(micros - changedAtMicros) + Ticks.ROUNDING_MICROS >= 1000L * next.intervalMillis()
            && now - changedAt >= interval - JITTER_NANOS;
    boolean clockIsDue =
        now - changedAt >= interval
            && now - movedAt >= STILL_NANOS
            && (state.flag("pause") || needed < goal);
    if (goal != clipLevel && (frameIsDue || clockIsDue)) {
      clipLevel = steps.toward(clipLevel, goal);
      changedAt = now;
      changedAtMicros = micros;
    }
  }

  private DisplayProfile display() {
    DisplayLimits own = panelProfile.limits();
    return state.takesFractions()
        ? panelProfile
        : panelProfile.toBuilder()
            .limits(
                new DisplayLimits(
                    own.intervalMillis(),
                    Math.min(own.variation(), Setting.VARIATION_FOR_WHOLE_NUMBERS)))
            .build();
  }

  private void apply(Panel panel) throws IOException {
    full = panel.full();
    Setting setting =
        Setting.of(clipLevel, contrast.own(), full, panelProfile, state.takesFractions());
    guard(
        Long.toString(ProcessHandle.current().pid()),
        hold.device.toAbsolutePath().toString(),
        Integer.toString(full),
        Text.number(contrast.own()));
    setContrast(setting.contrast());
    panel.setValue(setting.brightness());
  }

  private void letGo() throws IOException {
    setContrast(contrast.own());
    hold.release();
    guard();
  }

  private void setContrast(double value) {
    if (contrast.ask(value)) {
      mpv.send("set_property", "contrast", value);
    }
  }

  /** Tells the script what to put back if this process is killed, or that there is nothing. */
  private void guard(String... what) {
    if (!List.of(what).equals(guarded)) {
      guarded = List.of(what);
      mpv.send(
          Stream.concat(Stream.of("script-message", "greenmeta-guard"), guarded.stream())
              .toArray());
    }
  }

  private void readLaptop() {
    battery = Battery.read(options.sysfs);
    onThePanel =
        state.isOnThePanel(
            () ->
                Sysfs.devices(options.sysfs, "drm").stream()
                    .anyMatch(
                        connector ->
                            MpvState.isExternal(String.valueOf(connector.getFileName()))
                                && Sysfs.text(connector, "status").equals("connected")));
  }

  private String line(String reason, OptionalInt psnr) {
    if (!reason.isEmpty()) {
      return "Green Metadata: not dimming (" + reason + ")";
    }
    int brightness =
        Setting.of(goal, contrast.own(), full, panelProfile, state.takesFractions()).brightness();
    double saving =
        panelProfile.saving(
            panelProfile.power().milliwatts((double) brightness / Math.max(1, full)));
    return Text.format(
        "Green Metadata: %s, modelled saving %.0f %%",
        psnr.orElse(0) == OperatingPoint.LOSSLESS ? "lossless" : psnr.orElse(0) + " dB",
        100 * saving);
  }
}
