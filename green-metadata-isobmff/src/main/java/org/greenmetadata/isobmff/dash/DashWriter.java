package org.greenmetadata.isobmff.dash;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.Timeline;
import org.greenmetadata.generate.GeneratorSettings;
import org.greenmetadata.generate.WorstFrames;
import org.greenmetadata.internal.InputFiles;
import org.greenmetadata.internal.OutputTransaction;
import org.greenmetadata.isobmff.internal.dash.DashOutput;
import org.greenmetadata.isobmff.internal.dash.DashPresentation;
import org.greenmetadata.isobmff.internal.presentation.PresentationAnalysis;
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
  private final Decoder decoder;
  private GeneratorSettings settings = GeneratorSettings.DEFAULT;
  private DecodingCost cost = DecodingCost.DEFAULT;
  private @Nullable Path source;
  private @Nullable Timeline metadata;
  private Map<URI, Path> folders = Map.of();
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
    return changed(copy -> copy.folders = Map.copyOf(byAddress));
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
   * @throws IOException if the output cannot be written, or is one of the input's segments
   */
  public boolean write(Path input, Path output) throws IOException {
    DashPresentation presentation = new DashPresentation(input, folders);
    presentation.warnings().forEach(warnings);
    // A manifest that is rewritten in place no longer needs its earlier tracks.
    boolean inPlace = Files.exists(output) && Files.isSameFile(input, output);
    try (OutputTransaction transaction =
        new OutputTransaction(
            new InputFiles(inPlace ? List::of : presentation::namedFiles), true)) {
      transaction.check(output);
      DashOutput analysed =
          new DashOutput(
              presentation,
              new PresentationAnalysis.Options(settings, decoder, source, metadata),
              cost);
      analysed.worstFrames().ifPresent(worstFrames);
      return analysed.write(output, transaction, warnings);
    }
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
