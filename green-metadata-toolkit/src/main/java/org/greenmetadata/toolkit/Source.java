package org.greenmetadata.toolkit;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.Timeline;
import org.greenmetadata.internal.Text;
import org.greenmetadata.toolkit.result.Verification;
import org.jspecify.annotations.Nullable;

/**
 * An open input of any kind, on disk or at an address: its metadata, its pictures and the files
 * that it consists of. Each kind has a subclass, which {@link #open} chooses. Every error names the
 * file.
 */
abstract class Source implements Closeable {
  /** Servers answer with a login or error page under any name, and it would pass for XML. */
  private static final Pattern WEB_PAGE = Pattern.compile("(?i)<(!doctype\\s+)?html\\b");

  final Input input;
  final String name;
  final FileKind kind;
  final JobOptions options;

  Source(Input input, FileKind kind, JobOptions options) {
    this.input = input;
    this.name = input.name();
    this.kind = kind;
    this.options = options;
  }

  /** Recognises an input by its content, and opens it. */
  static Source open(Input input, JobOptions options) throws FileException {
    return FileException.on(
        input.name(),
        () -> {
          byte[] head = input.head();
          FileKind kind = FileKind.of(head);
          if (kind == FileKind.XML
              && input.remote() != null
              && WEB_PAGE.matcher(Text.decode(head)).find()) {
            throw new GreenMetadataException(
                "the server sent a web page, not a video or a manifest");
          }
          if (kind != FileKind.TS && (options.program().isPresent() || options.pid().isPresent())) {
            throw new GreenMetadataException("only a transport stream has programs and PIDs");
          }
          return switch (kind) {
            case MP4 -> new Mp4Source(input, options);
            case TS -> new TsSource(input, options);
            case OTHER -> new VideoSource(input, kind, options);
            case JSON -> new JsonSource(input, options);
            case PLAYLIST -> new HlsSource(input, options);
            case XML -> new DashSource(input, options);
          };
        });
  }

  /**
   * Reads a file's metadata for use on another video. If the file has metadata for the track or
   * program that the options pick, that metadata is taken, even if it is damaged. Otherwise the
   * metadata of the file's main video is taken.
   */
  static Timeline metadataOf(Input file, JobOptions options) throws FileException {
    boolean picksVideo = options.track().isPresent() || options.program().isPresent();
    try (Source same = picksVideo ? openIfItHasTheVideo(file, options) : null) {
      if (same != null && same.hasChosenVideo() && same.hasMetadata()) {
        return same.metadata();
      }
    }
    try (Source main = open(file, options.forMainVideo())) {
      Timeline timeline = main.metadata();
      if (picksVideo && main.hasPictures()) {
        main.warn(
            "it has no metadata for the chosen track or program, so that of its main video is taken");
      }
      return timeline;
    }
  }

  private static @Nullable Source openIfItHasTheVideo(Input file, JobOptions options) {
    try {
      return open(file, options);
    } catch (FileException noSuchVideo) {
      // A file that cannot be read at all fails again when its main video is opened.
      return null;
    }
  }

  /** Returns the files that the inputs at some paths consist of. A null path is passed over. */
  static List<Path> filesOf(JobOptions options, @Nullable Path... paths) throws IOException {
    List<Path> files = new ArrayList<>();
    for (Path path : paths) {
      if (path != null && Files.exists(path)) {
        try (Source source = open(Input.of(path), options.forMainVideo())) {
          files.addAll(source.files());
          files.addAll(source.sideFileOnDisk());
        }
      }
    }
    return files;
  }

  /** Returns whether the video that the options pick exists. Opening checks this for most kinds. */
  boolean hasChosenVideo() throws FileException {
    return true;
  }

  /** Returns whether the input itself has metadata for its video, even damaged. */
  abstract boolean hasMetadata() throws FileException;

  /**
   * Returns false for an input with metadata alone, or whose pictures are known to be encrypted.
   */
  abstract boolean hasPictures() throws FileException;

  /** Reads the input's own metadata, and throws if there is none. */
  abstract Timeline ownMetadata() throws FileException;

  /** Returns the input as a single video file, or throws an error that says what it is instead. */
  abstract VideoSource video() throws FileException;

  /** Returns the metadata for a simulation or a report. A single video without any is analysed. */
  Timeline metadataToPlay(boolean withPictures) throws FileException {
    return metadata();
  }

  /** Moves a timeline onto this input's clock. */
  Timeline align(Timeline timeline) throws FileException {
    return video().align(timeline);
  }

  /** Returns the pictures, on the clock of the metadata. */
  Footage footage() throws FileException {
    return new Footage(List.of(new Footage.Piece(video(), null)));
  }

  /**
   * Checks metadata against the pictures.
   *
   * @param given aligned metadata to check in place of the input's own
   * @param withTargets gives a timeline the PSNR targets that it is checked against
   */
  Verification verify(@Nullable Timeline given, UnaryOperator<Timeline> withTargets)
      throws FileException {
    Timeline timeline = withTargets.apply(given != null ? given : metadata());
    return footage().verify(List.of(new Footage.Check(timeline, false)), options).get(0);
  }

  /** Returns the files on disk that the input consists of, which no output may replace. */
  Collection<Path> files() throws FileException {
    return Stream.ofNullable(input.path()).toList();
  }

  /** Returns this input's files together with those of a second input, if there is one. */
  final List<Path> filesWith(@Nullable Path other) throws IOException {
    List<Path> files = filesOf(options, other);
    files.addAll(files());
    return files;
  }

  /** Returns the file beside a video that holds its metadata, if the video has none of its own. */
  Optional<Input> sideFile() throws FileException {
    return Optional.empty();
  }

  /**
   * Returns the {@link #sideFile} of an input on disk, which no output of a reading job may
   * replace.
   */
  final List<Path> sideFileOnDisk() throws FileException {
    return input.path() == null ? List.of() : sideFile().map(Input::path).stream().toList();
  }

  /**
   * Returns whether there is metadata that {@link #metadata} can read without reading the media.
   */
  boolean hasSeparateMetadata() throws FileException {
    return hasMetadata() || sideFile().isPresent();
  }

  /**
   * Is called before a job reads the metadata and then decodes, so that a source can download all
   * at once.
   */
  void expectDecoding() throws FileException {}

  /** Reads the input's own metadata, or else that of its side file. */
  final Timeline metadata() throws FileException {
    Input side = sideFile().orElse(null);
    if (side == null) {
      return ownMetadata();
    }
    try (Source beside = open(side, options.forMainVideo())) {
      Timeline timeline = beside.ownMetadata();
      note("using the metadata in " + side.name());
      return timeline;
    }
  }

  final void note(String text) {
    options.sendNotice(name, Notice.Kind.NOTE, text);
  }

  final void warn(String text) {
    options.sendNotice(name, Notice.Kind.WARNING, text);
  }

  @Override
  public void close() throws FileException {}
}
