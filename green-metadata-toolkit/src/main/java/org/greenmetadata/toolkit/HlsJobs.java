package org.greenmetadata.toolkit;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.greenmetadata.Timeline;
import org.greenmetadata.toolkit.internal.hls.HlsAnalysis;
import org.greenmetadata.toolkit.internal.hls.HlsPresentation;
import org.greenmetadata.toolkit.internal.hls.HlsWriter;
import org.greenmetadata.toolkit.result.Presentation;
import org.greenmetadata.toolkit.result.Summary;

/** Adds metadata to an HLS presentation on disk. */
final class HlsJobs {
  private HlsJobs() {}

  static Presentation add(Path playlist, Path folder, GreenMetadata options) throws FileException {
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
    if (Files.exists(folder) && !Files.isDirectory(folder)) {
      throw new FileException(folder, FileException.Problem.IO, "is not a folder");
    }
    Timeline given = options.givenForPresentation();
    HlsPresentation presentation = FileException.on(playlist, () -> new HlsPresentation(playlist));
    Target target = new Target(folder, playlist);
    HlsWriter writer = target.blaming(() -> new HlsWriter(presentation, folder));
    FileException.on(folder, () -> checkOutputs(writer, options));
    LadderDecoder decoder = new LadderDecoder(options);
    HlsAnalysis analysis =
        FileException.on(
            playlist,
            () ->
                given != null
                    ? new HlsAnalysis(presentation, given)
                    : new HlsAnalysis(
                        presentation, options.settings, decoder, options.clearSource));
    decoder.tellWarnings(playlist);
    int videos =
        target.blaming(
            () ->
                writer.write(
                    analysis, warning -> options.tell(playlist, Notice.Kind.WARNING, warning)));
    Path entry = target.blaming(writer::entry);
    if (!Objects.equals(entry.getFileName(), playlist.getFileName())) {
      options.tell(
          playlist,
          Notice.Kind.NOTE,
          "only a master playlist can name the track, so give players " + entry);
    }
    Timeline track = analysis.track();
    return new Presentation(
        analysis
            .worstFrames()
            .map(worst -> Summary.of(track, worst))
            .orElseGet(() -> Summary.of(track)),
        videos);
  }

  private static boolean checkOutputs(HlsWriter writer, GreenMetadata options) throws IOException {
    Set<Path> inputs = new HashSet<>();
    for (Path input :
        Stream.of(
                writer.inputs().stream(),
                Stream.ofNullable(options.clearSource),
                Stream.ofNullable(options.presentationMetadata))
            .flatMap(some -> some)
            .toList()) {
      inputs.add(input.toRealPath());
    }
    for (Path output : writer.outputs()) {
      if (Files.exists(output) && inputs.contains(output.toRealPath())) {
        throw new FileException(
            output, FileException.Problem.IO, "is one of the inputs; write to another folder");
      }
      if (!options.overwrites() && Files.exists(output, LinkOption.NOFOLLOW_LINKS)) {
        throw new FileException(output, FileException.Problem.EXISTS, "exists");
      }
    }
    return true;
  }
}
