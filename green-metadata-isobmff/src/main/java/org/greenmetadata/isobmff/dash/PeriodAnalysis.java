package org.greenmetadata.isobmff.dash;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.Timeline;
import org.greenmetadata.generate.WorstFrames;
import org.greenmetadata.isobmff.internal.ladder.ClearSource;
import org.greenmetadata.isobmff.internal.ladder.Encoding;
import org.greenmetadata.isobmff.internal.ladder.LadderAnalysis;
import org.jspecify.annotations.Nullable;

/**
 * Plans the tracks of all periods. One generator runs through them, so their joins do not flicker.
 */
final class PeriodAnalysis {
  private final DashWriter options;
  private final List<Manifest.Period> periods;
  private final List<List<LocalVideo>> videos;
  private final LadderAnalysis analysis;
  private final List<List<Rung>> ladders = new ArrayList<>();
  private final List<List<Rung>> described = new ArrayList<>();
  private @Nullable ClearSource source;

  PeriodAnalysis(DashWriter options, List<Manifest.Period> periods, List<List<LocalVideo>> videos) {
    this.options = options;
    this.periods = periods;
    this.videos = videos;
    this.analysis = new LadderAnalysis(options.settings, 0);
  }

  List<List<PeriodTracks.Planned>> tracks() throws IOException {
    Timeline presentation;
    try {
      presentation = timeline();
    } finally {
      if (source != null) {
        source.close();
      }
    }
    List<List<PeriodTracks.Planned>> tracks = new ArrayList<>();
    for (int i = 0; i < ladders.size(); i++) {
      tracks.add(PeriodTracks.plan(ladders.get(i), described.get(i), presentation, options.cost));
    }
    return tracks;
  }

  WorstFrames worstFrames() {
    return analysis.worstFrames();
  }

  private Timeline timeline() throws IOException {
    for (int i = 0; i < periods.size(); i++) {
      List<Rung> rungs = new ArrayList<>();
      ladders.add(rungs);
      long from = periods.get(i).start();
      long until = i + 1 < periods.size() ? periods.get(i + 1).start() : Encoding.ENDED;
      try {
        for (LocalVideo video : videos.get(i)) {
          boolean decodes = !video.encrypted && options.metadata == null;
          rungs.add(
              new Rung(
                  video,
                  decodes ? options.decoder : null,
                  from,
                  decodes ? until : Math.min(until, periods.get(i).end())));
        }
        addPeriod(rungs, from, until);
      } finally {
        for (Rung rung : rungs) {
          rung.close();
        }
      }
    }
    long end =
        ladders.stream()
            .flatMap(List::stream)
            .mapToLong(rung -> rung.end + rung.shift)
            .reduce(0, Math::max);
    if (options.metadata != null) {
      return ClearSource.place(options.metadata, origin(), end);
    }
    if (source != null) {
      end = Math.max(end, source.finish(end));
    }
    return analysis.finish(end);
  }

  private void addPeriod(List<Rung> rungs, long from, long until) throws IOException {
    for (Rung rung : rungs) {
      rung.advance();
      if (rung.isDecoded() && Math.abs(rung.nextTime()) > Long.MAX_VALUE / 4) {
        throw rung.video.blame(
            new GreenMetadataException("none of its frames lies inside its period"));
      }
    }
    // A period with only HDR gets a track that dims nothing, so that the ramps are right.
    List<Rung> sdr = rungs.stream().filter(rung -> !rung.isHdr()).collect(Collectors.toList());
    List<Rung> shared = sdr.isEmpty() ? rungs : sdr;
    described.add(shared);
    if (shared.stream().anyMatch(rung -> rung.isHdr() && !rung.isDecoded())) {
      throw new GreenMetadataException("a period has only HDR videos, which are not dimmed");
    }
    List<Encoding> encodings = new ArrayList<>(shared);
    if (options.source != null) {
      source = source == null ? new ClearSource(options.decoder, options.source, origin()) : source;
      source.limit(from, until);
      encodings.add(source);
    }
    analysis.add(encodings);
    for (Rung rung : rungs) {
      // The other videos still need their pixels counted, for their decoding cost.
      while (rung.nextTime() != Encoding.ENDED) {
        rung.advance();
      }
    }
  }

  private long origin() {
    return described.get(0).get(0).firstTime();
  }
}
