package org.greenmetadata.isobmff.internal.dash;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.generate.WorstFrames;
import org.greenmetadata.internal.AtomicFile;
import org.greenmetadata.internal.OutputTransaction;
import org.greenmetadata.isobmff.dash.DecodingCost;
import org.greenmetadata.isobmff.internal.dash.PeriodTracks.PlannedTrack;
import org.greenmetadata.isobmff.internal.dash.SegmentFolder.Placement;
import org.greenmetadata.isobmff.internal.presentation.MediaPresentation;
import org.greenmetadata.isobmff.internal.presentation.PresentationAnalysis;
import org.greenmetadata.isobmff.internal.presentation.Run;

/** Analyses a DASH presentation, and writes its manifest with the metadata tracks. */
public final class DashOutput {
  private final DashPresentation presentation;
  private final PresentationAnalysis analysis;

  /** The tracks of each period that has video. */
  private final List<List<PlannedTrack>> tracks = new ArrayList<>();

  /** Analyses the presentation, and plans each period's tracks. */
  public DashOutput(
      DashPresentation presentation, PresentationAnalysis.Options options, DecodingCost cost)
      throws IOException {
    this.presentation = presentation;
    MediaPresentation media = presentation.media();
    Map<Run, DashVideo> videos = new HashMap<>();
    presentation
        .videosByPeriod()
        .forEach(period -> period.forEach(video -> videos.put(video.run, video)));
    analysis =
        new PresentationAnalysis(
            media,
            options,
            Set.of(),
            (run, frame) -> Objects.requireNonNull(videos.get(run)).count(frame));
    for (List<DashVideo> period : presentation.videosByPeriod()) {
      List<DashVideo> sdr =
          period.stream()
              .filter(video -> !analysis.isHdr(video.run.rendition))
              .collect(Collectors.toList());
      if (sdr.isEmpty() && options.metadata() != null) {
        throw new GreenMetadataException(PresentationAnalysis.ONLY_HDR);
      }
      tracks.add(PeriodTracks.plan(period, sdr.isEmpty() ? period : sdr, analysis.shared(), cost));
    }
  }

  /** Returns the worst frames of all videos; empty if metadata was given and nothing measured. */
  public Optional<WorstFrames> worstFrames() {
    return analysis.worstFrames();
  }

  /**
   * Commits the tracks' files and then the manifest, and returns whether the input had metadata
   * tracks, which these replace. It edits the presentation's parsed manifest, so call it only once.
   */
  public boolean write(Path output, OutputTransaction transaction, Consumer<String> warnings)
      throws IOException {
    Path folder = Objects.requireNonNull(output.toAbsolutePath().normalize().getParent());
    ManifestEditor editor =
        new ManifestEditor(presentation.manifest, folder, presentation.folders());
    SegmentFolder segments = new SegmentFolder(output, editor.trackFolderParent());
    List<Placement> placements = new ArrayList<>();
    for (int i = 0; i < tracks.size(); i++) {
      for (PlannedTrack track : tracks.get(i)) {
        placements.add(segments.add(i, track, addressingIn(presentation.periods.get(i))));
      }
    }
    boolean replaced = editor.removeMetadata();
    String name = segments.name();
    Iterator<Placement> placement = placements.iterator();
    for (int i = 0; i < tracks.size(); i++) {
      for (PlannedTrack track : tracks.get(i)) {
        editor.addTrack(presentation.periods.get(i), track, name, placement.next());
      }
    }
    editor.relocate();
    transaction.keepJournalIn(editor.trackFolderParent());
    segments.stage(name, transaction);
    transaction.stage(output, AtomicFile.Content.of(Xml.toBytes(presentation.manifest.document)));
    transaction.commit();
    segments.deleteOtherThan(name, transaction);
    if (!editor.trackFolderParent().equals(folder)) {
      warnings.accept(
          "the new segments are in "
              + editor.trackFolderParent().resolve(name)
              + ", to be served with the media");
    }
    return replaced;
  }

  /**
   * Chooses how the manifest addresses a period's tracks. Only a SegmentList can name a part of a
   * file that all periods share. But if the Period element has an addressing of its own, the tracks
   * inherit it and must use the same kind; Media3 fails to parse a mix.
   */
  private Addressing addressingIn(Manifest.Period period) {
    return Addressing.declaredIn(period.element())
        .orElse(tracks.size() == 1 ? Addressing.BASE : Addressing.LIST);
  }
}
