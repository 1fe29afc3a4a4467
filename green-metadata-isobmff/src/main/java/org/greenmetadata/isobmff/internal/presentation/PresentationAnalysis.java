package org.greenmetadata.isobmff.internal.presentation;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.Timeline;
import org.greenmetadata.generate.GeneratorSettings;
import org.greenmetadata.generate.WorstFrames;
import org.greenmetadata.internal.MissingInput;
import org.greenmetadata.isobmff.dash.Decoder;
import org.jspecify.annotations.Nullable;

/**
 * Computes one timeline of dimming levels for all SDR renditions of an HLS or DASH presentation, by
 * decoding them or from given metadata. One generator runs through all periods and discontinuities,
 * so the backlight cannot flicker at their boundaries, or when a player switches renditions.
 */
public final class PresentationAnalysis {
  /**
   * Where the timeline comes from.
   *
   * @param source the clear video to measure in place of encrypted renditions
   * @param metadata a film's metadata to take as it is; nothing is decoded then
   */
  public record Options(
      GeneratorSettings settings,
      Decoder decoder,
      @Nullable Path source,
      @Nullable Timeline metadata) {}

  /**
   * The error for a period, or a span between discontinuities, whose videos are all HDR and cannot
   * be decoded. HDR is not dimmed, but the samples that say so still need the decoded frames'
   * times.
   */
  public static final String ONLY_HDR =
      "it has only HDR videos, at least in one part, and those are not dimmed";

  private final Options options;
  private final @Nullable BiConsumer<Run, Decoder.Frames> observer;
  private final Map<Rendition, Boolean> startsAsHdr = new HashMap<>();
  private final Timeline shared;
  private Map<Integer, Timeline> timelinesByPosition = Map.of();
  private @Nullable WorstFrames worstFrames;

  /** When the latest frame so far ends, in presentation time. */
  private long endNanos;

  /**
   * Analyses a presentation.
   *
   * @param withOwnPsnrs the positions of the renditions that {@link #timelineOf} is wanted for
   * @param observer gets every frame of every clear rendition. Without one, HDR renditions are not
   *     decoded.
   * @throws GreenMetadataException if a rendition cannot be measured, or the source or the metadata
   *     is of another length
   */
  public PresentationAnalysis(
      MediaPresentation presentation,
      Options options,
      Set<Integer> withOwnPsnrs,
      @Nullable BiConsumer<Run, Decoder.Frames> observer)
      throws IOException {
    this.options = options;
    this.observer = observer;
    this.shared =
        options.metadata != null
            ? presentation.align(options.metadata)
            : measure(presentation, withOwnPsnrs);
  }

  /** Returns the timeline in presentation time, with the lowest PSNRs of all renditions. */
  public Timeline shared() {
    return shared;
  }

  /** Returns the timeline with a rendition's own PSNRs, where those were measured. */
  public Timeline timelineOf(Rendition rendition) {
    return timelinesByPosition.getOrDefault(rendition.position, shared);
  }

  /**
   * Returns whether a rendition stays out of the timeline, because it is signalled as HDR or its
   * first frame is HDR.
   */
  public boolean isHdr(Rendition rendition) {
    return startsAsHdr.getOrDefault(rendition, rendition.signalledHdr);
  }

  /** Returns the worst frames of all renditions, unless metadata was taken as it is. */
  public Optional<WorstFrames> worstFrames() {
    return Optional.ofNullable(worstFrames);
  }

  private Timeline measure(MediaPresentation presentation, Set<Integer> withOwnPsnrs)
      throws IOException {
    List<MediaPresentation.Stretch> stretches = presentation.stretches();
    for (Run run : presentation.runs().collect(Collectors.toList())) {
      if (run.segments.encrypted() && !run.rendition.signalledHdr && options.source == null) {
        throw run.rendition.blame(
            MissingInput.CLEAR_VIDEO.refusal(
                "it is encrypted; give the clear source video, or its metadata"));
      }
    }
    LadderAnalysis ladder = new LadderAnalysis(options.settings, withOwnPsnrs);
    try (ClearSource source =
        options.source == null
            ? null
            : new ClearSource(options.decoder, options.source, presentation.start())) {
      for (int i = 0; i < stretches.size(); i++) {
        if (source != null) {
          source.enter(stretches.get(i), i + 1 < stretches.size() ? stretches.get(i + 1) : null);
        }
        measure(stretches.get(i), source, ladder);
      }
      if (source != null) {
        endNanos = Math.max(endNanos, source.checkEnd(presentation));
      }
    }
    Timeline timeline = ladder.finish(endNanos);
    timelinesByPosition = ladder.ownTimelines(endNanos);
    worstFrames = ladder.worstFrames();
    return timeline;
  }

  private void measure(
      MediaPresentation.Stretch stretch, @Nullable ClearSource source, LadderAnalysis ladder)
      throws IOException {
    Map<Rendition, List<Run>> clearRuns =
        stretch.runs().stream()
            .filter(run -> !run.segments.encrypted())
            .collect(
                Collectors.groupingBy(
                    run -> run.rendition, LinkedHashMap::new, Collectors.toList()));
    List<RenditionFrames> open = new ArrayList<>();
    try {
      for (List<Run> runs : clearRuns.values()) {
        RenditionFrames frames =
            new RenditionFrames(
                runs, options.decoder, observer == null ? (run, frame) -> {} : observer);
        open.add(frames);
        frames.advance();
        startsAsHdr.putIfAbsent(frames.rendition, frames.isHdr());
      }
      // If all renditions are HDR, the generator still gets their frames, as undimmable ones.
      // The backlight then rises gradually before this stretch, and falls gradually after it.
      boolean onlyHdr = stretch.runs().stream().allMatch(run -> isHdr(run.rendition));
      if (onlyHdr && stretch.runs().stream().anyMatch(run -> run.segments.encrypted())) {
        throw new GreenMetadataException(ONLY_HDR);
      }
      List<FrameCursor> encodings = new ArrayList<>(open);
      open.stream()
          .filter(frames -> !onlyHdr && isHdr(frames.rendition))
          .forEach(encodings::remove);
      if (source != null) {
        encodings.add(source);
      }
      ladder.add(encodings);
      for (RenditionFrames frames : open) {
        while (observer != null && frames.frameTime() != FrameCursor.ENDED) {
          frames.advance();
        }
        endNanos = Math.max(endNanos, frames.end);
      }
    } finally {
      for (RenditionFrames frames : open) {
        frames.close();
      }
    }
  }
}
