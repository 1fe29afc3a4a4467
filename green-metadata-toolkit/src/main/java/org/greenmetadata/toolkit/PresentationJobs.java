package org.greenmetadata.toolkit;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.greenmetadata.Timeline;
import org.greenmetadata.generate.WorstFrames;
import org.greenmetadata.internal.InputFiles;
import org.greenmetadata.internal.OutputTransaction;
import org.greenmetadata.isobmff.dash.DashReader;
import org.greenmetadata.isobmff.dash.Decoder;
import org.greenmetadata.isobmff.dash.DecodingCost;
import org.greenmetadata.isobmff.internal.dash.DashOutput;
import org.greenmetadata.isobmff.internal.presentation.PresentationAnalysis;
import org.greenmetadata.toolkit.internal.hls.HlsPresentation;
import org.greenmetadata.toolkit.internal.hls.HlsWriter;
import org.greenmetadata.toolkit.result.Presentation;
import org.greenmetadata.toolkit.result.Summary;
import org.jspecify.annotations.Nullable;

/** Adds metadata to an HLS or a DASH presentation on disk, in one output transaction. */
final class PresentationJobs {
  private PresentationJobs() {}

  /** Writes a copy of the presentation with its metadata into a folder. */
  static Presentation addToHls(Path playlist, Path folder, JobOptions options)
      throws FileException {
    if (Files.isDirectory(playlist)) {
      throw new FileException(
          playlist, FileException.Problem.IO, "is a folder; name its master playlist");
    }
    if (FileKind.of(playlist) != FileKind.PLAYLIST) {
      throw new FileException(
          playlist,
          FileException.Problem.BAD_DATA,
          "not an HLS playlist: it does not start with #EXTM3U");
    }
    HlsSource source = new HlsSource(Input.of(playlist), options);
    PresentationDecoder decoder = new PresentationDecoder(options);
    PresentationAnalysis.Options analysis = analysisOptions(options, decoder);
    HlsPresentation presentation = FileException.on(playlist, source::presentation);
    return OutputFile.namingErrors(
        playlist,
        folder,
        () -> {
          try (OutputTransaction transaction =
              options.transaction(() -> source.filesWith(standInOf(options)))) {
            HlsWriter writer = new HlsWriter(presentation, folder, transaction, source::warn);
            PresentationAnalysis analysed =
                FileException.on(playlist, () -> writer.analyze(analysis));
            HlsWriter.Result written = writer.write(analysed);
            decoder.warnings().forEach(source::warn);
            if (written.hasTrack() && !presentation.isMaster()) {
              source.note(
                  "only a master playlist can name the track, so give players " + writer.master());
            }
            return summarise(written.timeline(), analysed.worstFrames(), written.videoCount());
          }
        });
  }

  /** Writes a new manifest and the metadata tracks that it lists. The media are not copied. */
  static Presentation addToDash(Path manifest, Path output, JobOptions options)
      throws FileException {
    // Writing edits the parsed manifest, so the inputs are listed from another copy of it.
    InputFiles.Listing inputs = () -> Source.filesOf(options, manifest, standInOf(options));
    OutputFile.check(output, options, manifest, inputs);
    if (FileKind.of(manifest) != FileKind.XML) {
      throw new FileException(
          manifest,
          FileException.Problem.BAD_DATA,
          "not a DASH manifest: it does not start as XML does");
    }
    DashSource source = new DashSource(Input.of(manifest), options);
    if (output.toFile().length() > 0 && FileKind.of(output) != FileKind.XML) {
      throw new FileException(
          output,
          FileException.Problem.IO,
          "is no manifest and may be a segment, so it is not replaced");
    }
    PresentationDecoder decoder = new PresentationDecoder(options);
    PresentationAnalysis.Options analysis = analysisOptions(options, decoder);
    DashOutput analysed =
        FileException.on(
            manifest,
            () -> {
              source.presentation().warnings().forEach(source::warn);
              return new DashOutput(source.presentation(), analysis, DecodingCost.DEFAULT);
            });
    decoder.warnings().forEach(source::warn);
    return OutputFile.namingErrors(
        manifest,
        output,
        () -> {
          try (OutputTransaction transaction = options.transaction(inputs)) {
            if (analysed.write(output, transaction, source::warn)) {
              source.note("its power metadata was replaced in the output");
            }
          }
          DashReader written = DashReader.open(output, options.folders());
          return summarise(written.timeline(), analysed.worstFrames(), written.videoCount());
        });
  }

  /** The worst frames are unknown if metadata was given, because nothing was decoded then. */
  private static Presentation summarise(
      Timeline timeline, Optional<WorstFrames> worstFrames, int videoCount) {
    return new Presentation(
        worstFrames.map(worst -> Summary.of(timeline, worst)).orElseGet(() -> Summary.of(timeline)),
        videoCount);
  }

  /** Returns the clear video or the metadata that is given in place of encrypted videos. */
  private static @Nullable Path standInOf(JobOptions options) {
    return options.clearSource() != null ? options.clearSource() : options.presentationMetadata();
  }

  /**
   * Reads the metadata that is given for the presentation, and refuses a source that cannot be
   * opened.
   */
  private static PresentationAnalysis.Options analysisOptions(JobOptions options, Decoder decoder)
      throws FileException {
    Path standIn = standInOf(options);
    Timeline metadata = null;
    if (standIn != null) {
      try (Source file = Source.open(Input.of(standIn), options.forMainVideo())) {
        metadata = options.clearSource() == null ? file.metadata() : null;
      }
    }
    return new PresentationAnalysis.Options(
        options.settings(), decoder, options.clearSource(), metadata);
  }
}
