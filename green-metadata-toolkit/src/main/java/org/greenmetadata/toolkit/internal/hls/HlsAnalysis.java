package org.greenmetadata.toolkit.internal.hls;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.Timeline;
import org.greenmetadata.generate.GeneratorSettings;
import org.greenmetadata.generate.WorstFrames;
import org.greenmetadata.internal.Lack;
import org.greenmetadata.internal.carriage.Shifts;
import org.greenmetadata.isobmff.dash.Decoder;
import org.greenmetadata.isobmff.internal.ladder.ClearSource;
import org.greenmetadata.isobmff.internal.ladder.Encoding;
import org.greenmetadata.isobmff.internal.ladder.LadderAnalysis;
import org.greenmetadata.ts.TsCodec;
import org.jspecify.annotations.Nullable;

/** One curve for all renditions, through all their discontinuities. */
public final class HlsAnalysis {
  /** More than the analysis takes for one instant. */
  private static final long LEAST_FRAME = Encoding.NANOS / 500;

  /** Beyond this, a player that seeks by the playlist's durations is out of step with a track. */
  private static final long GREATEST_DRIFT = Encoding.NANOS / 10;

  /** The renditions that get the metadata, each with its own PSNRs. */
  final Map<Rendition, Timeline> timelines = new LinkedHashMap<>();

  /** Where each run starts in those. */
  final Map<Run, Long> starts = new HashMap<>();

  final Timeline shared;
  boolean drifts;
  private @Nullable WorstFrames worstFrames;
  private long next;
  private long end;

  /** Takes metadata as it is, for every rendition that the master does not call HDR. */
  public HlsAnalysis(HlsPresentation presentation, Timeline metadata) throws IOException {
    shared = ClearSource.place(metadata, 0, presentation.renditions().get(0).end());
    for (Rendition rendition : presentation.renditions()) {
      if (!rendition.signalledHdr) {
        timelines.put(rendition, shared);
      }
      rendition.runs().forEach(run -> starts.put(run, run.start));
    }
  }

  /** Measures the clear renditions, and the source if there is one. */
  public HlsAnalysis(
      HlsPresentation presentation,
      GeneratorSettings settings,
      Decoder decoder,
      @Nullable Path sourceFile)
      throws IOException {
    List<Rendition> described = withoutHdr(presentation.renditions(), decoder);
    for (Rendition rendition : described) {
      if (rendition.isEncrypted() && sourceFile == null) {
        throw rendition.blame(
            Lack.CLEAR_VIDEO.refusal(
                "it is encrypted; give the clear source video, or its metadata"));
      }
    }
    List<Rendition> clear =
        described.stream().filter(rendition -> !rendition.isEncrypted()).toList();
    List<Run> runs = (clear.isEmpty() ? described : clear).get(0).runs();
    for (Rendition rendition : clear) {
      if (rendition.runs().size() != runs.size()) {
        throw rendition.blame(
            new GreenMetadataException(
                "its discontinuities or gaps are not those of " + clear.get(0).name()));
      }
    }
    LadderAnalysis analysis = new LadderAnalysis(settings, clear.size());
    try (ClearSource source = sourceFile == null ? null : new ClearSource(decoder, sourceFile, 0)) {
      for (int i = 0; i < runs.size(); i++) {
        long start = Math.max(next, runs.get(i).start);
        if (source != null) {
          source.limit(
              start, i + 1 < runs.size() ? runs.get(i + 1).start - LEAST_FRAME : Encoding.ENDED);
        }
        addRun(analysis, clear, i, start, decoder, source);
      }
      if (source != null) {
        end = Math.max(end, source.finish(described.get(0).end()));
      }
    }
    shared = analysis.finish(end);
    worstFrames = analysis.worstFrames();
    for (Rendition rendition : described) {
      timelines.put(
          rendition,
          rendition.isEncrypted() ? shared : analysis.timelineOf(clear.indexOf(rendition), end));
    }
  }

  /** Returns the curve at 90 kHz, with the lowest PSNRs of all renditions. */
  public Timeline track() {
    return Shifts.moved(shared, TsCodec.TIMESCALE, 0);
  }

  /** Returns nothing for metadata that was taken as it is. */
  public Optional<WorstFrames> worstFrames() {
    return Optional.ofNullable(worstFrames);
  }

  private void addRun(
      LadderAnalysis analysis,
      List<Rendition> clear,
      int index,
      long start,
      Decoder decoder,
      @Nullable ClearSource source)
      throws IOException {
    List<RunFrames> open = new ArrayList<>();
    try {
      for (Rendition rendition : clear) {
        starts.put(rendition.runs().get(index), start);
        open.add(new RunFrames(rendition, rendition.runs().get(index), start, decoder));
        open.get(open.size() - 1).advance();
      }
      analysis.add(Stream.concat(open.stream(), Stream.ofNullable(source)).toList());
      for (int i = 0; i < open.size(); i++) {
        next = Math.max(next, open.get(i).last + LEAST_FRAME);
        end = Math.max(end, Math.max(next, open.get(i).end));
        drifts |= Math.abs(open.get(i).end - clear.get(i).runs().get(index).end) > GREATEST_DRIFT;
      }
    } finally {
      for (RunFrames frames : open) {
        frames.close();
      }
    }
  }

  /** If all are HDR they stay, and get metadata that dims nothing. */
  private static List<Rendition> withoutHdr(List<Rendition> all, Decoder decoder)
      throws IOException {
    List<Rendition> sdr = new ArrayList<>();
    for (Rendition rendition : all) {
      if (!rendition.signalledHdr
          && (rendition.isEncrypted() || !startsAsHdr(rendition, decoder))) {
        sdr.add(rendition);
      }
    }
    if (sdr.isEmpty() && all.stream().anyMatch(Rendition::isEncrypted)) {
      throw new GreenMetadataException("it has only HDR videos, which are not dimmed");
    }
    return sdr.isEmpty() ? all : sdr;
  }

  private static boolean startsAsHdr(Rendition rendition, Decoder decoder) throws IOException {
    try (RunFrames frames = new RunFrames(rendition, rendition.runs().get(0), 0, decoder)) {
      frames.advance();
      return frames.isHdr();
    }
  }
}
