package org.greenmetadata.toolkit.internal.hls;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.Timeline;
import org.greenmetadata.client.internal.hls.Playlist;
import org.greenmetadata.internal.AtomicFile;
import org.greenmetadata.internal.Digests;
import org.greenmetadata.internal.OutputTransaction;
import org.greenmetadata.internal.carriage.Shifts;
import org.greenmetadata.isobmff.Mp4File;
import org.greenmetadata.isobmff.internal.presentation.PresentationAnalysis;
import org.greenmetadata.isobmff.internal.presentation.Run;
import org.greenmetadata.ts.TsCodec;
import org.jspecify.annotations.Nullable;

/**
 * Writes a copy of an HLS presentation with its metadata, under the same names in another folder.
 *
 * <p>The metadata goes into a track, an MP4 file that the master playlist names. Renditions of
 * clear MPEG-2 TS also get it as sections inside their segments.
 */
public final class HlsWriter {
  /**
   * What has been written.
   *
   * @param timeline the metadata that all renditions share, in presentation time at 90 kHz
   * @param videoCount how many renditions have metadata
   * @param hasTrack false if the metadata is only in TS sections
   */
  public record Result(Timeline timeline, int videoCount, boolean hasTrack) {}

  private final HlsPresentation presentation;

  /** The input playlist's folder, whose layout the output folder repeats. */
  private final Path root;

  private final Path folder;
  private final OutputTransaction transaction;
  private final Consumer<String> warnings;

  /** The segments, keys and other files to copy, without the playlists. */
  private final Set<Path> media = new LinkedHashSet<>();

  /** The playlists to write, each before any that lists it. */
  private final List<PlaylistFile> playlists = new ArrayList<>();

  /**
   * Prepares a copy into {@code folder}. Outputs that cannot be written are refused here, before
   * time is spent on decoding.
   */
  public HlsWriter(
      HlsPresentation presentation,
      Path folder,
      OutputTransaction transaction,
      Consumer<String> warnings)
      throws IOException {
    this.presentation = presentation;
    this.root = Objects.requireNonNull(presentation.top.path().getParent());
    this.folder = folder;
    this.transaction = transaction;
    this.warnings = warnings;
    listFiles();
    transaction.keepJournalIn(folder);
    Set<Path> checkedFolders = new HashSet<>();
    for (Path input :
        Stream.concat(media.stream(), playlists.stream().map(PlaylistFile::path)).toList()) {
      if (!input.startsWith(root)) {
        throw new GreenMetadataException(
            input + " is outside the playlist's folder, so it has no place in the output");
      }
      Path parent = Objects.requireNonNull(placeOf(input).toAbsolutePath().getParent());
      if (checkedFolders.add(parent) && !realPath(parent).startsWith(folder.toRealPath())) {
        throw new GreenMetadataException(
            placeOf(input) + " lies behind a link that leads out of the output folder");
      }
      transaction.check(placeOf(input));
    }
    transaction.check(master());
  }

  /** Returns the output's master playlist, which is a new one if a media playlist was given. */
  public Path master() {
    Path top = placeOf(presentation.top.path());
    return presentation.isMaster()
        ? top
        : top.resolveSibling(
            String.valueOf(top.getFileName()).replaceFirst("(\\.m3u8?)?$", ".master.m3u8"));
  }

  /**
   * Generates the metadata. All renditions get the same dimming, but the sections of a TS rendition
   * state that rendition's own PSNRs.
   */
  public PresentationAnalysis analyze(PresentationAnalysis.Options options) throws IOException {
    Set<Integer> withSections = new HashSet<>();
    for (VideoPlaylist video : presentation.videos()) {
      if (video.takesSections()) {
        withSections.add(video.rendition.position);
      }
    }
    return new PresentationAnalysis(presentation.media(), options, withSections, null);
  }

  /**
   * Writes and commits the copy. Playlists come last, so that none names a file that is not there
   * yet.
   */
  public Result write(PresentationAnalysis analysis) throws IOException {
    boolean measured = analysis.worstFrames().isPresent();
    List<VideoPlaylist> withMetadata =
        presentation.videos().stream().filter(video -> !analysis.isHdr(video.rendition)).toList();
    if (withMetadata.isEmpty() && measured) {
      // All renditions are HDR. The analysis has then dimmed nothing, which is safe for them.
      withMetadata = presentation.videos();
    }
    warnOfUnusualRenditions(withMetadata, measured);
    boolean hasTrack = decideOnTrack(withMetadata);
    try (FileChannel spool = openSpool()) {
      NewSegments segments = new NewSegments(playlists, spool);
      for (VideoPlaylist video : withMetadata) {
        if (video.takesSections()) {
          segments.add(video, analysis.timelineOf(video.rendition));
        }
      }
      for (Path file : media) {
        transaction.stage(placeOf(file), out -> segments.copy(file, out));
      }
      stagePlaylists(
          new PlaylistEditor(presentation, segments),
          hasTrack ? stageTrack(analysis.shared()) : null);
    }
    transaction.commit();
    return new Result(
        Shifts.moved(analysis.shared(), TsCodec.TIMESCALE, 0), withMetadata.size(), hasTrack);
  }

  /**
   * Returns whether to write the track, and warns if players cannot line it up with the pictures.
   * Such a track may dim the wrong pictures, so it is left out if all renditions carry sections,
   * which are tied to their pictures by timestamps.
   */
  private boolean decideOnTrack(List<VideoPlaylist> withMetadata) throws IOException {
    HlsLayout layout = presentation.layout();
    List<VideoPlaylist> late = withMetadata.stream().filter(layout.startLate::contains).toList();
    boolean allHaveSections = !withMetadata.isEmpty();
    for (VideoPlaylist video : withMetadata) {
      allHaveSections &= video.takesSections();
    }
    String drift = "its segments do not last as long as the playlists say";
    if (allHaveSections && (layout.drifts || !late.isEmpty())) {
      warnings.accept(
          (layout.drifts ? drift : late.get(0).rendition.name + " starts later than the others")
              + ", so no track is written; the sections in the segments are right,"
              + " but a player that reads only the track will not dim");
      return false;
    }
    for (VideoPlaylist video : late) {
      warnings.accept(
          video.rendition.name
              + " starts later than the track, so a player that goes by its playlist alone must not dim it"
              + (video.takesSections() ? "; the sections in its segments are right" : ""));
    }
    if (layout.drifts && !withMetadata.isEmpty()) {
      warnings.accept(drift + ", so after a seek a player may be out of step with the track");
    }
    return !withMetadata.isEmpty();
  }

  /** Collects the files and playlists to copy, and warns of those that cannot be copied. */
  private void listFiles() throws IOException {
    for (PlaylistFile playlist : presentation.playlists.values()) {
      for (Playlist.Resource resource : playlist.resources()) {
        if (playlist.find(resource.address()).isPresent()) {
          media.add(playlist.rangeOf(resource).file());
        }
      }
    }
    Attachments attachments = new Attachments(presentation.playlists.values());
    attachments.faults.forEach(warnings);
    attachments.files.stream().filter(file -> file.startsWith(root)).forEach(media::add);
    List<Path> lost =
        attachments.ofInterstitials.stream().filter(file -> !media.contains(file)).toList();
    if (!lost.isEmpty()) {
      warnings.accept(
          "the copy lacks what an interstitial names that is missing or outside the playlist's folder: "
              + lost.get(0)
              + (lost.size() > 1 ? " and " + (lost.size() - 1) + " more" : ""));
    }
    playlists.addAll(presentation.playlists.values());
    attachments.playlists.stream()
        .filter(playlist -> media.contains(playlist.path()))
        .forEach(playlists::add);
    Collections.reverse(playlists);
    playlists.forEach(playlist -> media.remove(playlist.path()));
  }

  private void warnOfUnusualRenditions(List<VideoPlaylist> withMetadata, boolean measured)
      throws IOException {
    for (VideoPlaylist video : presentation.videos()) {
      String name = video.rendition.name;
      if (video.isEncrypted() && video.parts.size() > 1 && video.file.playlist().wholeSeconds) {
        warnings.accept(
            name
                + " is encrypted and lists whole seconds; if those are rounded, the track is out of step after a discontinuity");
      }
      if (!withMetadata.contains(video)) {
        warnings.accept(name + " is HDR and gets no metadata; players must not dim it");
      } else if (video.takesSections() && video.runs().stream().anyMatch(run -> run.repeated)) {
        warnings.accept(
            name
                + " lists a segment more than once, "
                + (measured
                    ? "so it is left undimmed up to the discontinuities around it"
                    : "whose sections keep the metadata of its first use and may flicker at the others"));
      }
    }
  }

  /** Opens a temporary file for the new TS segments, on the disk that has room for the output. */
  private FileChannel openSpool() throws IOException {
    return FileChannel.open(
        folder.resolve(
            ".greenmeta-" + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".part"),
        StandardOpenOption.CREATE_NEW,
        StandardOpenOption.READ,
        StandardOpenOption.WRITE,
        StandardOpenOption.DELETE_ON_CLOSE);
  }

  /** Stages the track for a timeline in nanoseconds of presentation time, and returns its name. */
  private String stageTrack(Timeline shared) throws IOException {
    Timeline onTrack = Shifts.retimed(shared, Run.NANOS, presentation.layout()::trackTime);
    Timeline timeline = Shifts.moved(onTrack, TsCodec.TIMESCALE, 0);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Mp4File.writeMetadataOnly(timeline, Channels.newChannel(bytes));
    // Named by its content, so that a cache never pairs it with other segments.
    String name = "green-" + Digests.of(bytes.toByteArray()).substring(0, 8) + ".mp4";
    transaction.stageContentNamed(folder.resolve(name), bytes.toByteArray());
    return name;
  }

  private void stagePlaylists(PlaylistEditor editor, @Nullable String track) throws IOException {
    for (PlaylistFile playlist : playlists) {
      transaction.stage(
          placeOf(playlist.path()), AtomicFile.Content.of(editor.edit(playlist, track)));
    }
    // The master is written even without a track, to replace an earlier one that names a stale
    // track.
    if (!presentation.isMaster()) {
      transaction.stage(
          master(), AtomicFile.Content.of(editor.masterFor(presentation.videos().get(0), track)));
    }
  }

  /** Returns where the copy of an input file goes. */
  private Path placeOf(Path input) {
    return folder.resolve(root.relativize(input));
  }

  /** Resolves the links in a path whose last names may not exist yet. */
  private static Path realPath(Path path) throws IOException {
    Path parent = path.getParent();
    return Files.exists(path) || parent == null
        ? path.toRealPath()
        : realPath(parent).resolve(path.getFileName()).normalize();
  }
}
