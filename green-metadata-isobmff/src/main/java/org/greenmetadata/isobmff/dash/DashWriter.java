package org.greenmetadata.isobmff.dash;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.Timeline;
import org.greenmetadata.generate.GeneratorSettings;
import org.greenmetadata.internal.Text;
import org.greenmetadata.isobmff.dash.Manifest.Period;
import org.greenmetadata.isobmff.dash.PeriodTracks.Planned;

/**
 * Adds power metadata to a static presentation on disk. Immutable.
 *
 * <p>All SDR videos of a period share one {@code dfce} and one {@code dipi} track, so every one of
 * them gets the promised quality and a switch cannot flicker. Every video gets its own {@code depi}
 * track.
 */
public final class DashWriter {
  private final Decoder decoder;
  private final GeneratorSettings settings;
  private final DecodingCost cost;

  /** Creates a writer with the default settings and decoding cost. */
  public DashWriter(Decoder decoder) {
    this(decoder, GeneratorSettings.DEFAULT, DecodingCost.DEFAULT);
  }

  private DashWriter(Decoder decoder, GeneratorSettings settings, DecodingCost cost) {
    this.decoder = decoder;
    this.settings = settings;
    this.cost = cost;
  }

  /** Sets the levels and display limits. */
  public DashWriter withSettings(GeneratorSettings settings) {
    return new DashWriter(decoder, settings, cost);
  }

  /** Sets the estimate behind the {@code depi} tracks. */
  public DashWriter withDecodingCost(DecodingCost cost) {
    return new DashWriter(decoder, settings, cost);
  }

  /**
   * Writes a manifest with the metadata in place of any that the input had, and the tracks'
   * segments into a folder beside it. The media segments are only read.
   *
   * @return whether the input had power metadata
   * @throws GreenMetadataException if the manifest is dynamic or damaged, or a segment is remote,
   *     missing or undecodable
   */
  public boolean write(Path input, Path output) throws IOException {
    Manifest manifest =
        new Manifest(Text.readBytes(input), input.toAbsolutePath().normalize().toUri());
    Path target = output.toAbsolutePath().normalize();
    // Everything that can be refused without decoding is refused first.
    List<Period> periods = new ArrayList<>();
    List<List<LocalVideo>> videos = new ArrayList<>();
    for (Period period : manifest.periods) {
      if (!period.videos().isEmpty() && period.duration() != 0) {
        periods.add(period);
        videos.add(locate(period));
      }
    }
    if (periods.isEmpty()) {
      throw new GreenMetadataException("there is no video in it");
    }
    List<List<Planned>> tracks = analyse(periods, videos);
    SegmentFolder folder = new SegmentFolder(target);
    Map<String, Long> bandwidths = new HashMap<>();
    for (int i = 0; i < periods.size(); i++) {
      for (Planned track : tracks.get(i)) {
        bandwidths.put(
            path(i, track), folder.add(path(i, track), track.data(), track.timing().boundaries()));
      }
    }
    ManifestEditor editor =
        new ManifestEditor(manifest, Objects.requireNonNull(target.getParent()));
    boolean replaced = editor.removeMetadata();
    String name = folder.name();
    for (int i = 0; i < periods.size(); i++) {
      for (Planned track : tracks.get(i)) {
        editor.addTrack(
            periods.get(i),
            track,
            name + "/" + path(i, track),
            bandwidths.getOrDefault(path(i, track), 1L));
      }
    }
    editor.relocate();
    folder.commit(Xml.toBytes(manifest.document));
    return replaced;
  }

  private static String path(int period, Planned track) {
    return "p" + period + "-" + track.name() + "-";
  }

  private static List<LocalVideo> locate(Period period) throws IOException {
    List<LocalVideo> videos = new ArrayList<>();
    Set<String> ids = new HashSet<>();
    for (Representation representation : period.videos()) {
      if (!representation.id().matches("\\S+") || !ids.add(representation.id())) {
        throw new GreenMetadataException(
            "each video representation needs an id of its own, without spaces");
      }
      videos.add(new LocalVideo(representation));
    }
    return videos;
  }

  /** One generator runs through all periods, so their joins do not flicker either. */
  private List<List<Planned>> analyse(List<Period> periods, List<List<LocalVideo>> videos)
      throws IOException {
    LadderAnalysis analysis = new LadderAnalysis(settings);
    List<List<Rung>> ladders = new ArrayList<>();
    List<List<Rung>> described = new ArrayList<>();
    long end = 0;
    for (int i = 0; i < periods.size(); i++) {
      List<Rung> rungs = new ArrayList<>();
      ladders.add(rungs);
      try {
        for (LocalVideo video : videos.get(i)) {
          rungs.add(
              new Rung(
                  video,
                  decoder,
                  periods.get(i).start(),
                  i + 1 < periods.size() ? periods.get(i + 1).start() : Long.MAX_VALUE));
        }
        for (Rung rung : rungs) {
          rung.advance();
          if (rung.nextTime() == Long.MAX_VALUE || Math.abs(rung.nextTime()) > Long.MAX_VALUE / 4) {
            throw rung.video.blame(
                new GreenMetadataException("none of its frames lies inside its period"));
          }
        }
        // A period with only HDR gets a track that dims nothing, so that the ramps are right.
        List<Rung> sdr = rungs.stream().filter(rung -> !rung.isHdr()).collect(Collectors.toList());
        described.add(sdr.isEmpty() ? rungs : sdr);
        analysis.add(described.get(i));
        for (Rung rung : rungs) {
          // The other videos still need their pixels counted, for their decoding cost.
          while (rung.nextTime() != Long.MAX_VALUE) {
            rung.advance();
          }
        }
      } finally {
        for (Rung rung : rungs) {
          rung.close();
        }
      }
      end = Math.max(end, rungs.stream().mapToLong(rung -> rung.end + rung.shift).max().orElse(0));
    }
    Timeline presentation = analysis.finish(end);
    List<List<Planned>> tracks = new ArrayList<>();
    for (int i = 0; i < ladders.size(); i++) {
      tracks.add(PeriodTracks.plan(ladders.get(i), described.get(i), presentation, cost));
    }
    return tracks;
  }
}
