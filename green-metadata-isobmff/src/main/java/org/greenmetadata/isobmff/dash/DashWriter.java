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
 * Adds power metadata to a static DASH presentation on disk. Immutable.
 *
 * <p>All SDR videos of a period share one track of dimming levels ({@code dfce}) and one track with
 * each segment's average of those levels ({@code dipi}). These two are the display tracks. They dim
 * only as far as every video allows, so each video keeps the PSNR that they state, and a switch
 * between videos cannot flicker. Each video also gets a track of its decoding work ({@code depi}).
 */
public final class DashWriter {
  private final Decoder decoder;

  // These are set only on a fresh copy, before it is handed out.
  private GeneratorSettings settings = GeneratorSettings.DEFAULT;
  private DecodingCost cost = DecodingCost.DEFAULT;
  private @Nullable Path source;
  private @Nullable Timeline metadata;
  private Map<URI, Path> folders = Map.of();
  private Consumer<String> warnings = warning -> {};
  private Consumer<WorstFrames> worstFrames = figures -> {};

  /**
   * Creates a writer with the default settings and decoding cost.
   *
   * @param decoder decodes the videos; it is not called if {@link #withMetadata} is used
   */
  public DashWriter(Decoder decoder) {
    this.decoder = decoder;
  }

  /**
   * Sets how the metadata is generated.
   *
   * @param settings the quality levels, the display limits and the way of measuring
   * @return a copy of this writer with the change
   */
  public DashWriter withSettings(GeneratorSettings settings) {
    return changed(copy -> copy.settings = settings);
  }

  /**
   * Sets the estimate behind the {@code depi} tracks.
   *
   * @param cost replaces {@link DecodingCost#DEFAULT}
   * @return a copy of this writer with the change
   */
  public DashWriter withDecodingCost(DecodingCost cost) {
    return changed(copy -> copy.cost = cost);
  }

  /**
   * Measures a clear video in place of the encrypted videos. This undoes {@link #withMetadata}.
   *
   * @param video the film that the presentation was coded from; its length must be within half a
   *     second of the presentation's
   * @return a copy of this writer with the change
   */
  public DashWriter withSource(Path video) {
    return changed(
        copy -> {
          copy.source = video;
          copy.metadata = null;
        });
  }

  /**
   * Takes the display tracks from existing metadata, and decodes nothing. This undoes {@link
   * #withSource}.
   *
   * @param metadata starts at the presentation's first picture; its length must be within half a
   *     second of the presentation's
   * @return a copy of this writer with the change
   */
  public DashWriter withMetadata(Timeline metadata) {
    return changed(
        copy -> {
          copy.metadata = metadata;
          copy.source = null;
        });
  }

  /**
   * Says where on disk the files are that the manifest puts on a server.
   *
   * @param byAddress the folder that holds the files below each address, such as a {@code BaseURL}
   *     on a CDN
   * @return a copy of this writer with the change
   */
  public DashWriter withFolders(Map<URI, Path> byAddress) {
    return changed(copy -> copy.folders = Map.copyOf(byAddress));
  }

  /**
   * Sets the listener for warnings. A warning names a video that gets no metadata, or the folder of
   * the tracks' files if that folder is not beside the manifest.
   *
   * @param warnings gets one line for each warning; by default they are dropped
   * @return a copy of this writer with the change
   */
  public DashWriter withWarnings(Consumer<String> warnings) {
    return changed(copy -> copy.warnings = warnings);
  }

  /**
   * Sets who is told the quality of the worst frames of all videos.
   *
   * @param listener is called once after the analysis, and never with {@link #withMetadata}
   * @return a copy of this writer with the change
   */
  public DashWriter withWorstFrames(Consumer<WorstFrames> listener) {
    return changed(copy -> copy.worstFrames = listener);
  }

  /**
   * Writes a manifest with the metadata in place of any that the input had, and the tracks' files
   * into a folder {@code green-*} beside it. The folder of an earlier run for the same output is
   * deleted. The media segments are only read.
   *
   * @param input the presentation's manifest
   * @param output the new manifest, which replaces an existing file and may be the input
   * @return whether the input had power metadata
   * @throws GreenMetadataException if the manifest is dynamic or damaged; if a segment is remote,
   *     missing or undecodable; if a video is encrypted and neither a source nor metadata is given;
   *     or if the source or the metadata has another length
   * @throws IOException if a file cannot be read or written, or the output is one of the input's
   *     segments
   * @throws IllegalArgumentException if the {@link DecodingCost} returns a cost out of range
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
