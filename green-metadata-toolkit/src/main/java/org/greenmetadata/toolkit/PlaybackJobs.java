package org.greenmetadata.toolkit;

import java.util.ArrayList;
import java.util.List;
import org.greenmetadata.DisplayLimits;
import org.greenmetadata.Timeline;
import org.greenmetadata.Transfer;
import org.greenmetadata.Variants;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.ffmpeg.Analysis;
import org.greenmetadata.generate.GeneratorSettings;
import org.greenmetadata.internal.Text;
import org.greenmetadata.internal.Ticks;
import org.greenmetadata.player.PowerOptimizer;
import org.greenmetadata.toolkit.internal.page.ComparePage;
import org.greenmetadata.toolkit.internal.page.ReportPage;
import org.greenmetadata.toolkit.internal.simulation.DimmingMethod;
import org.greenmetadata.toolkit.internal.simulation.MethodComparison;
import org.greenmetadata.toolkit.internal.simulation.Playback;
import org.greenmetadata.toolkit.result.MethodScores;
import org.greenmetadata.toolkit.result.Simulation;
import org.greenmetadata.toolkit.result.Summary;
import org.jspecify.annotations.Nullable;

/** The jobs that play a video through a model of a display: simulate, report and compare. */
final class PlaybackJobs {
  /**
   * The percentage of their light that highlights keep in a comparison, unless the settings give
   * one.
   */
  private static final double DEFAULT_KEPT_HIGHLIGHTS = 50;

  private PlaybackJobs() {}

  static Simulation simulate(
      Source source, Timeline timeline, Viewing viewing, Playback.Trace trace)
      throws FileException {
    boolean hasPictures = viewing.decodes && source.hasPictures();
    if (viewing.oled && !hasPictures) {
      throw new FileException(
          source.name,
          FileException.Problem.BAD_DATA,
          "an OLED's power depends on the pictures, and this file has none");
    }
    PowerOptimizer optimizer =
        PowerOptimizer.builder()
            .display(viewing.display)
            .policy(viewing.policy)
            .transfer(hasPictures ? transfer(source) : Transfer.SDR)
            .build(timeline);
    Playback playback =
        new Playback(
            timeline, optimizer, viewing.display, viewing.firstBattery, viewing.lastBattery);
    if (!hasPictures) {
      return FileException.on(
          source.name,
          () -> {
            playback.showWithoutPictures(trace);
            return playback.result();
          });
    }
    // measure() returns the end of the last frame, up to which that frame's energy counts.
    playback.advanceTo(
        source
            .footage()
            .measure(
                Ticks.MICROS,
                (index, picture, counter) -> new Playback.Frame(picture, counter, viewing.oled),
                (micros, frame) -> playback.show(micros, frame, trace)));
    return playback.result();
  }

  /** Simulates, and writes each frame's backlight, gain and offset into a CSV file. */
  static Simulation trace(Source source, Timeline timeline, Viewing viewing, OutputFile csv)
      throws FileException {
    List<Simulation> result = new ArrayList<>();
    csv.writeText(
        out -> {
          out.write("time,backlight,gain,offset\n");
          Playback.Trace rows =
              (seconds, adjustment) ->
                  csv.namingErrors(
                      () ->
                          out.append(
                              Text.format(
                                  "%.6f,%.6f,%.6f,%.6f\n",
                                  seconds,
                                  adjustment.backlight(),
                                  adjustment.gain(),
                                  adjustment.offset())));
          result.add(simulate(source, timeline, viewing, rows));
        });
    return result.get(0);
  }

  static void report(Source source, Timeline timeline, Viewing viewing, OutputFile target)
      throws FileException {
    ReportPage page = new ReportPage(timeline, viewing.display, viewing.policy, transfer(source));
    if (source.hasPictures()) {
      Footage footage = source.footage();
      footage.measure(
          Ticks.MICROS, (index, picture, counter) -> counter.count(picture), page::rank);
      for (ReportPage.Moment moment : page.moments()) {
        footage.withReaderAt(moment.micros(), (reader, shift) -> page.add(moment, reader, shift));
      }
    }
    target.writeText(out -> out.write(page.html(source.input.shortName())));
  }

  /**
   * Compares the dimming methods. The video is decoded four times: to generate metadata, to measure
   * it for the other papers' methods, to generate metadata that keeps highlights, and to score
   * every method.
   */
  static MethodScores compare(VideoSource source, DisplayProfile display, @Nullable OutputFile page)
      throws FileException {
    if (transfer(source) != Transfer.SDR) {
      throw new FileException(
          source.name,
          FileException.Problem.BAD_DATA,
          "the video is HDR, which every method leaves undimmed");
    }
    // Metadata can only be generated for a variation of 2 to 205, in 1/2048.
    DisplayLimits supportedLimits =
        new DisplayLimits(
            display.limits().intervalMillis(),
            Math.max(2, Math.min(205, display.limits().variation())));
    GeneratorSettings settings =
        GeneratorSettings.DEFAULT.withVariants(Variants.of(supportedLimits));
    Timeline timeline = source.analyze(settings).timeline();
    double asked = source.options.settings().keptHighlights();
    double kept = asked > 0 ? asked : DEFAULT_KEPT_HIGHLIGHTS;
    MethodComparison comparison = new MethodComparison(display, timeline);
    source.decode(
        reader ->
            reader.measure(
                HistogramMeasurer.perThread(
                    (index, picture, counter) -> new MethodComparison.Measured(picture, counter)),
                (time, frame) -> comparison.add(Ticks.toMicros(time, reader.timescale()), frame)));
    // The first analysis has already reported the decoder's warnings.
    Timeline keepingHighlights =
        source.decode(reader -> Analysis.of(reader, settings.withKeptHighlights(kept))).timeline();
    List<DimmingMethod> methods = comparison.plan(keepingHighlights, kept);
    source.decode(
        reader ->
            reader.measure(
                HistogramMeasurer.perThread(comparison::score),
                (time, scores) -> comparison.addScores(scores)));
    if (page != null) {
      page.writeText(
          out ->
              out.write(
                  ComparePage.html(
                      source.input.shortName(), Summary.of(timeline).seconds(), display, methods)));
    }
    return new MethodScores(
        comparison.frameCount(), methods.stream().map(method -> method.score(display)).toList());
  }

  private static Transfer transfer(Source source) throws FileException {
    return source.hasPictures() ? source.footage().transfer() : Transfer.SDR;
  }
}
