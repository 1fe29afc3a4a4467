package org.greenmetadata.toolkit.internal.simulation;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.function.UnaryOperator;
import org.greenmetadata.Timeline;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.floor.FloorMeasure;
import org.greenmetadata.floor.GridMeasure;
import org.greenmetadata.internal.LongList;
import org.greenmetadata.internal.Text;
import org.greenmetadata.picture.Histogram;
import org.greenmetadata.picture.HistogramCounter;
import org.greenmetadata.picture.Picture;
import org.greenmetadata.picture.Plane;
import org.greenmetadata.picture.RgbLayout;
import org.greenmetadata.player.Adjustment;
import org.greenmetadata.player.PowerOptimizer;
import org.greenmetadata.realtime.CallController;
import org.greenmetadata.realtime.GameController;
import org.greenmetadata.schedule.Scheduler;

/**
 * Compares this library's dimming with the methods of other papers, on one video.
 *
 * <p>In a first pass the caller {@linkplain #add adds} every frame, from which {@link #plan}
 * derives each method's backlights. A second pass {@linkplain #score scores} what each method
 * shows, through the same {@link LcdModel}. A floor is the lowest clip level (0 to 255) or
 * backlight (0 to 1) that a method's threshold allows a frame.
 */
public final class MethodComparison {
  private static final FloorMeasure PERCENTILE = FloorMeasure.percentile(2);
  private static final FloorMeasure GRID = GridMeasure.of(4);
  private static final FloorMeasure SSIM = FloorMeasure.ssim(0.9);
  private static final FloorMeasure PEAK = FloorMeasure.percentile(0);

  /** SSIM and colour difference need every pixel again, so they take about this many frames. */
  private static final int SAMPLED_FRAMES = 60;

  /**
   * A frame's floor under each measure, and its mean luma and its highlights' value, all 0 to 255.
   */
  private record Frame(
      int floorAt40Db,
      int floorAt20Db,
      int percentile,
      int grid,
      int ssim,
      int peak,
      double mean,
      int floorAt25Db,
      int highlight) {}

  /** What the method for games, a {@link GameController}, chooses for one frame. */
  private record GameStep(double backlight, double gamma) {}

  /** The first pass's measurements of a frame, which may be taken on any thread. */
  public static final class Measured {
    private final Frame frame;
    private final Picture small;

    public Measured(Picture picture, HistogramCounter counter) {
      Histogram histogram = counter.count(picture);
      small = downscale(picture);
      frame =
          new Frame(
              histogram.floor(40),
              histogram.floor(20),
              PERCENTILE.floors(picture)[0],
              GRID.floors(picture)[0],
              SSIM.floors(picture)[0],
              PEAK.floors(picture)[0],
              meanLuma(small),
              histogram.floor(25),
              histogram.highlight());
    }
  }

  private final DisplayProfile display;
  private final Timeline timeline;
  private final List<Frame> frames = new ArrayList<>();
  private final LongList times = new LongList();
  private final Map<GameController, List<GameStep>> gameSteps = new LinkedHashMap<>();
  private final List<DimmingMethod> methods = new ArrayList<>();

  /**
   * Starts a comparison. The timeline is the video's metadata, generated with the default levels.
   */
  public MethodComparison(DisplayProfile display, Timeline timeline) {
    this.display = display;
    this.timeline = timeline;
    for (GameController.Mode mode : GameController.Mode.values()) {
      gameSteps.put(new GameController(mode), new ArrayList<>());
    }
  }

  public void add(long micros, Measured measured) {
    gameSteps.forEach(
        (game, steps) -> {
          game.update(micros, measured.small);
          steps.add(new GameStep(display.available(game.backlight()), game.gamma()));
        });
    times.add(micros);
    frames.add(measured.frame);
  }

  /**
   * Ends the first pass, and returns the methods. {@code keepingHighlights} is the video's
   * metadata, generated so that highlights keep {@code keptPercent} of their light.
   */
  public List<DimmingMethod> plan(Timeline keepingHighlights, double keptPercent) {
    Scheduler scheduler = Scheduler.forDisplay(display, times.toArray());
    methods.add(optimized(timeline, "green", "40 dB", 100, backlightFloors(Frame::floorAt40Db)));
    methods.add(
        optimized(
            timeline, "green-contrast", "20 dB, window", 0, backlightFloors(Frame::floorAt20Db)));
    methods.add(
        compensated("psnr", "40 dB", scheduler::schedule, backlightFloors(Frame::floorAt40Db)));
    methods.add(
        compensated(
            "percentile", "2 % clip", scheduler::schedule, backlightFloors(Frame::percentile)));
    methods.add(
        compensated("grid", "4 % of a block", scheduler::schedule, backlightFloors(Frame::grid)));
    double[] ssim = backlightFloors(Frame::ssim);
    methods.add(
        new DimmingMethod(
            "ssim", "0.9, no gain", scheduler.schedule(ssim), ssim, (frame, value) -> value));
    double[] means = frames.stream().mapToDouble(Frame::mean).toArray();
    methods.add(
        new DimmingMethod(
            "gos",
            "0.9, no gain",
            GroupsOfScenes.schedule(ssim, means, scheduler.hold()),
            ssim,
            (frame, value) -> value));
    CallController videoCall = new CallController(display);
    methods.add(
        compensated(
            "call",
            "peak luma",
            floors ->
                frames.stream()
                    .mapToDouble(frame -> videoCall.next(frame.peak()).backlight())
                    .toArray(),
            backlightFloors(Frame::peak)));
    Iterator<String> modes = List.of("conservative", "aggressive").iterator();
    for (List<GameStep> steps : gameSteps.values()) {
      double[] backlights = steps.stream().mapToDouble(GameStep::backlight).toArray();
      methods.add(
          new DimmingMethod(
              "game-" + modes.next(),
              "gamma curve",
              backlights,
              null,
              (frame, value) -> Math.pow(value, 1 / steps.get(frame).gamma())));
    }
    double keptValue = Math.pow(keptPercent / 100, 1 / Histogram.GAMMA);
    methods.add(
        optimized(
            keepingHighlights,
            "green-highlights",
            "25 dB, keep " + Text.number(keptPercent) + " %",
            30,
            backlightFloors(
                frame -> Math.max(frame.floorAt25Db(), (int) (keptValue * frame.highlight())))));
    return methods;
  }

  /** Scores a frame of the second pass, on any thread. */
  public List<DimmingMethod.FrameScore> score(
      long index, Picture picture, HistogramCounter counter) {
    int frame = (int) Math.min(index, frames.size() - 1);
    int step = Math.max(1, frames.size() / SAMPLED_FRAMES);
    int[][] rgb = new int[frame % step == step / 2 ? picture.height() : 0][picture.width()];
    for (int row = 0; row < rgb.length; row++) {
      picture.readRgb(row, rgb[row]);
    }
    Histogram histogram = counter.count(picture);
    return methods.stream()
        .map(
            method ->
                new LcdModel(
                    display, method.backlights[frame], value -> method.curves.apply(frame, value)))
        .map(
            lcd ->
                rgb.length == 0
                    ? new DimmingMethod.FrameScore(lcd.meanSquaredError(histogram), false, 0, 0)
                    : new DimmingMethod.FrameScore(
                        lcd.meanSquaredError(histogram), true, lcd.ssim(rgb), lcd.deltaE(rgb)))
        .toList();
  }

  public void addScores(List<DimmingMethod.FrameScore> scores) {
    for (int i = 0; i < scores.size(); i++) {
      methods.get(i).add(scores.get(i));
    }
  }

  public int frameCount() {
    return frames.size();
  }

  private double[] backlightFloors(ToIntFunction<Frame> clipLevel) {
    return frames.stream()
        .mapToDouble(frame -> display.backlightFor(clipLevel.applyAsInt(frame)))
        .toArray();
  }

  /** Returns the method that plays metadata through the optimizer, at a fixed battery level. */
  private DimmingMethod optimized(
      Timeline metadata, String name, String setting, double battery, double[] floors) {
    PowerOptimizer optimizer = PowerOptimizer.builder().display(display).build(metadata);
    optimizer.setBattery(battery);
    List<Adjustment> all =
        Arrays.stream(times.toArray()).mapToObj(micros -> optimizer.update(micros).copy()).toList();
    return new DimmingMethod(
        name,
        setting,
        all.stream().mapToDouble(Adjustment::backlight).toArray(),
        floors,
        (frame, value) -> all.get(frame).gain() * value + all.get(frame).offset());
  }

  /**
   * Returns a method that schedules its own backlights, and brightens the pixels to make up for
   * them.
   */
  private DimmingMethod compensated(
      String name, String setting, UnaryOperator<double[]> schedule, double[] floors) {
    double[] backlights = schedule.apply(floors);
    double[] gains =
        Arrays.stream(backlights).map(backlight -> 255 / display.clipLevelAt(backlight)).toArray();
    return new DimmingMethod(
        name, setting, backlights, floors, (frame, value) -> gains[frame] * value);
  }

  /** Returns a copy of 56 x 36 pixels that outlives the decoder's frame. */
  private static Picture downscale(Picture picture) {
    int[] row = new int[picture.width()];
    ByteBuffer pixels = ByteBuffer.allocate(4 * 56 * 36);
    for (int y = 0; y < 36; y++) {
      picture.readRgb((2 * y + 1) * picture.height() / 72, row);
      for (int x = 0; x < 56; x++) {
        pixels.putInt(4 * (56 * y + x), row[(2 * x + 1) * row.length / 112]);
      }
    }
    return Picture.rgb(RgbLayout.ARGB, 56, 36, Plane.of(pixels, 4 * 56));
  }

  private static double meanLuma(Picture picture) {
    int[] row = new int[picture.width()];
    double sum = 0;
    for (int y = 0; y < picture.height(); y++) {
      picture.readLuma(y, row);
      sum += Arrays.stream(row).sum();
    }
    return sum / (picture.width() * picture.height());
  }
}
