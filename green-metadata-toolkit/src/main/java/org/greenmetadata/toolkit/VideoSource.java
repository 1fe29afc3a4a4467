package org.greenmetadata.toolkit;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.DoubleConsumer;
import org.greenmetadata.MediaFile;
import org.greenmetadata.Timeline;
import org.greenmetadata.ffmpeg.Analysis;
import org.greenmetadata.ffmpeg.DecodeOptions;
import org.greenmetadata.ffmpeg.VideoReader;
import org.greenmetadata.generate.GeneratorSettings;
import org.greenmetadata.internal.LongList;
import org.greenmetadata.internal.carriage.FrameTimes;
import org.greenmetadata.ts.internal.packets.RtpHeaders;

/**
 * A single video file that FFmpeg decodes. This class itself serves the containers that cannot
 * carry metadata, such as Matroska.
 */
class VideoSource extends Source {
  interface Decoding<T> {
    T run(VideoReader reader) throws IOException;
  }

  /**
   * On a server the side file is sought only once, since each guess of its name costs a request.
   */
  private boolean hasSoughtSideFile;

  private Optional<Input> sideFile = Optional.empty();

  VideoSource(Input input, FileKind kind, JobOptions options) {
    super(input, kind, options);
  }

  @Override
  boolean hasMetadata() throws FileException {
    return false;
  }

  @Override
  boolean hasPictures() {
    return true;
  }

  @Override
  Timeline ownMetadata() throws FileException {
    return FileException.on(name, container()::read)
        .orElseThrow(
            () ->
                new FileException(
                    name, FileException.Problem.NO_METADATA, "it has no Green Metadata"));
  }

  @Override
  final Timeline metadataToPlay(boolean withPictures) throws FileException {
    if (hasMetadata()) {
      return ownMetadata();
    }
    if (sideFile().isPresent()) {
      try {
        // Aligning may read the whole video, and only the pictures need it.
        return withPictures ? align(metadata()) : metadata();
      } catch (FileException e) {
        // Other programs also write a FILM.json beside a film.
        warn("its side file is not used: " + e.getMessage());
      }
    }
    Timeline timeline = analyze(options.settings()).timeline();
    note("it has no Green Metadata, so it was analysed first");
    return timeline;
  }

  @Override
  final VideoSource video() {
    return this;
  }

  @Override
  final Optional<Input> sideFile() throws FileException {
    if (!hasMetadata() && (input.remote() == null || !hasSoughtSideFile)) {
      sideFile = FileException.on(name, input::sideFile);
      hasSoughtSideFile = true;
    }
    return sideFile;
  }

  @Override
  Timeline align(Timeline timeline) throws FileException {
    return decode(
        reader -> {
          LongList times = new LongList();
          long end =
              reader.<Boolean>measure(
                  () -> (index, picture) -> true, (time, unused) -> times.add(time));
          return new FrameTimes(reader.timescale(), times.toArray(), times.get(0), end)
              .align(timeline, true);
        });
  }

  /** Returns the container that carries the metadata, or refuses a file that cannot. */
  MediaFile container() throws FileException {
    // RTP headers, or a file that is not a video, get a more helpful error than the one below.
    FileException.on(
        name,
        () -> {
          RtpHeaders.refuseIn(input.head());
          openReader(videoToDecode(), share -> {}).close();
          return true;
        });
    throw new FileException(
        name, FileException.Problem.NO_CARRIAGE, "only MP4 and MPEG-2 TS can carry Green Metadata");
  }

  /** Returns the track ID, PID or position of the video to decode, and refuses an unusable file. */
  OptionalInt videoToDecode() throws IOException {
    return options.track();
  }

  /** Sends notices on which of several videos is taken, and on faults of the container. */
  void sendContainerNotices() throws FileException {}

  /**
   * Sends a notice on which of several videos is taken, once a decoder is open and can list them.
   */
  void sendDecoderNotices(VideoReader reader) throws FileException {
    reportChosenTrack(reader.videoId(), reader.videoIds());
  }

  final void reportChosenTrack(int id, List<Integer> all) {
    if (options.track().isEmpty() && all.size() > 1) {
      options.sendNotice(name, Notice.Kind.CHOICE, "using video track " + id + " of " + all);
    }
  }

  final Analysis analyze(GeneratorSettings settings) throws FileException {
    return decodeAll(reader -> Analysis.of(reader, settings));
  }

  /** Decodes the whole video, with notices on which video it is and on any damage. */
  final <T> T decodeAll(Decoding<T> decoding) throws FileException {
    return decode(
        reader -> {
          sendDecoderNotices(reader);
          T result = decoding.run(reader);
          reader.warnings().forEach(this::warn);
          return result;
        });
  }

  /** Makes a pass over the whole video, with progress but without notices. */
  final <T> T decode(Decoding<T> decoding) throws FileException {
    return decode(decoding, options.progress());
  }

  /** Decodes a few frames, whose positions in the file would make a progress bar jump about. */
  final <T> T probe(Decoding<T> decoding) throws FileException {
    return decode(decoding, share -> {});
  }

  private <T> T decode(Decoding<T> decoding, DoubleConsumer progress) throws FileException {
    return FileException.on(
        name,
        () -> {
          try (VideoReader reader = downloadAndOpenReader(progress)) {
            return decoding.run(reader);
          }
        });
  }

  /** Starts to decode the video. A file at an address is downloaded first. */
  final VideoReader openReader() throws FileException {
    return FileException.on(name, () -> downloadAndOpenReader(options.progress()));
  }

  private VideoReader downloadAndOpenReader(DoubleConsumer progress) throws IOException {
    OptionalInt id = videoToDecode();
    input.download();
    return openReader(id, progress);
  }

  private VideoReader openReader(OptionalInt id, DoubleConsumer progress) throws IOException {
    DecodeOptions decoding = options.decoding().withProgress(progress);
    return VideoReader.open(
        input.channels().run(), id.isPresent() ? decoding.withVideoId(id.getAsInt()) : decoding);
  }
}
