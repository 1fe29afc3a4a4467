package org.greenmetadata.isobmff.dash;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.Timeline;
import org.greenmetadata.generate.GeneratorSettings;
import org.greenmetadata.generate.WorstFrames;
import org.greenmetadata.internal.Lack;
import org.greenmetadata.internal.Text;
import org.greenmetadata.isobmff.dash.Manifest.Period;
import org.greenmetadata.isobmff.dash.PeriodTracks.Planned;
import org.jspecify.annotations.Nullable;

/**
 * Adds power metadata to a static presentation on disk. Immutable.
 *
 * <p>All SDR videos of a period share one {@code dfce} and one {@code dipi} track, so every one of
 * them gets the promised quality and a switch cannot flicker. Every video gets its own {@code depi}
 * track.
 */
public final class DashWriter {
  // Set only on a fresh copy, before it is handed out.
  final Decoder decoder;
  GeneratorSettings settings = GeneratorSettings.DEFAULT;
  DecodingCost cost = DecodingCost.DEFAULT;
  @Nullable Path source;
  @Nullable Timeline metadata;
  private Folders folders = Folders.NONE;
  private Consumer<String> warnings = warning -> {};
  private Consumer<WorstFrames> worstFrames = figures -> {};

  /** Creates a writer with the default settings and decoding cost. */
  public DashWriter(Decoder decoder) {
    this.decoder = decoder;
  }

  /** Sets the levels and display limits. */
  public DashWriter withSettings(GeneratorSettings settings) {
    return changed(copy -> copy.settings = settings);
  }

  /** Sets the estimate behind the {@code depi} tracks. */
  public DashWriter withDecodingCost(DecodingCost cost) {
    return changed(copy -> copy.cost = cost);
  }

  /**
   * Measures the clear video that the presentation was coded from, in place of its encrypted
   * videos.
   */
  public DashWriter withSource(Path video) {
    return changed(
        copy -> {
          copy.source = video;
          copy.metadata = null;
        });
  }

  /**
   * Takes the display tracks from metadata that starts at the first picture, and decodes nothing.
   */
  public DashWriter withMetadata(Timeline metadata) {
    return changed(
        copy -> {
          copy.metadata = metadata;
          copy.source = null;
        });
  }

  /** Says which folder holds the files below each address, such as a {@code BaseURL} on a CDN. */
  public DashWriter withFolders(Map<URI, Path> byAddress) {
    return changed(copy -> copy.folders = new Folders(byAddress));
  }

  /** Reports what is left out, and where the segments go if not beside the manifest. */
  public DashWriter withWarnings(Consumer<String> warnings) {
    return changed(copy -> copy.warnings = warnings);
  }

  /** Reports the worst frames of all videos, once they have been analysed. */
  public DashWriter withWorstFrames(Consumer<WorstFrames> listener) {
    return changed(copy -> copy.worstFrames = listener);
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
      List<LocalVideo> found = period.duration() == 0 ? List.of() : locate(period);
      if (!found.isEmpty()) {
        periods.add(period);
        videos.add(found);
      }
    }
    if (periods.isEmpty()) {
      throw new GreenMetadataException("there is no video in it");
    }
    PeriodAnalysis analysis = new PeriodAnalysis(this, periods, videos);
    List<List<Planned>> tracks = analysis.tracks();
    if (metadata == null) {
      worstFrames.accept(analysis.worstFrames());
    }
    ManifestEditor editor =
        new ManifestEditor(manifest, Objects.requireNonNull(target.getParent()), folders);
    SegmentFolder folder = new SegmentFolder(target, editor.home());
    Map<String, Long> bandwidths = new HashMap<>();
    for (int i = 0; i < periods.size(); i++) {
      for (Planned track : tracks.get(i)) {
        bandwidths.put(
            path(i, track), folder.add(path(i, track), track.data(), track.timing().boundaries()));
      }
    }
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
    if (!editor.home().equals(target.getParent())) {
      warnings.accept(
          "the new segments are in "
              + editor.home().resolve(name)
              + ", to be served with the media");
    }
    return replaced;
  }

  private static String path(int period, Planned track) {
    return "p" + period + "-" + track.name() + "-";
  }

  private List<LocalVideo> locate(Period period) throws IOException {
    List<LocalVideo> videos = new ArrayList<>();
    Set<String> ids = new HashSet<>();
    for (Representation representation : period.videos()) {
      if (!representation.id().matches("\\S+") || !ids.add(representation.id())) {
        throw new GreenMetadataException(
            "each video representation needs an id of its own, without spaces");
      }
      String named = "the representation " + Text.quote(representation.id());
      if (representation.isDependent()) {
        warnings.accept(named + " cannot be decoded alone, and gets no metadata");
        continue;
      }
      LocalVideo video = new LocalVideo(representation, folders);
      if (video.encrypted && source == null && metadata == null) {
        throw Lack.CLEAR_VIDEO.refusal(
            named + " is encrypted; give the clear source video, or its metadata");
      }
      videos.add(video);
    }
    return videos;
  }

  private DashWriter changed(Consumer<DashWriter> change) {
    DashWriter copy = new DashWriter(decoder);
    copy.settings = settings;
    copy.cost = cost;
    copy.source = source;
    copy.metadata = metadata;
    copy.folders = folders;
    copy.warnings = warnings;
    copy.worstFrames = worstFrames;
    change.accept(copy);
    return copy;
  }
}
