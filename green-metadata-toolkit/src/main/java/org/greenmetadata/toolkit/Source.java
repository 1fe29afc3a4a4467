package org.greenmetadata.toolkit;

import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalInt;
import org.greenmetadata.MediaFile;
import org.greenmetadata.Timeline;
import org.greenmetadata.ffmpeg.Analysis;
import org.greenmetadata.ffmpeg.DecodeOptions;
import org.greenmetadata.ffmpeg.VideoReader;
import org.greenmetadata.generate.GeneratorSettings;
import org.greenmetadata.internal.LongList;
import org.greenmetadata.internal.carriage.FrameTimes;
import org.greenmetadata.isobmff.Mp4File;
import org.greenmetadata.json.TimelineJson;
import org.greenmetadata.toolkit.FileException.Problem;
import org.greenmetadata.ts.TsFile;
import org.greenmetadata.ts.TsOptions;
import org.jspecify.annotations.Nullable;

/** An input file: its container, its metadata and its pictures. Errors name the file. */
final class Source {
  final String name;
  final @Nullable Path path;
  final GreenMetadata options;
  final FileKind kind;
  private final FileException.Work<SeekableByteChannel> channels;
  private final @Nullable MediaFile container;
  final @Nullable PlaylistSource playlist;

  interface Decoding<T> {
    T run(VideoReader reader) throws IOException;
  }

  /** Each of the channels has a position of its own. */
  Source(
      String name,
      @Nullable Path path,
      FileException.Work<SeekableByteChannel> channels,
      GreenMetadata options)
      throws FileException {
    this.name = name;
    this.path = path;
    this.channels = channels;
    this.options = options;
    FileKind found = FileException.on(name, () -> FileKind.of(channels.run()));
    if (found == FileKind.TS
        ? options.track.isPresent()
        : !options.transport.equals(TsOptions.DEFAULT)) {
      throw new FileException(
          name,
          Problem.BAD_DATA,
          found == FileKind.TS
              ? "a transport stream has programs, not tracks"
              : "only a transport stream has programs and PIDs");
    }
    kind = found;
    playlist = kind == FileKind.PLAYLIST && path != null ? new PlaylistSource(path, options) : null;
    container =
        switch (kind) {
          case MP4 -> FileException.on(name, () -> openMp4(channels.run(), options.track));
          case TS -> FileException.on(name, () -> TsFile.open(channels.run(), options.transport));
          default -> null;
        };
  }

  static Source of(Path file, GreenMetadata options) throws FileException {
    FileKind.checkRegular(file);
    return new Source(file.toString(), file, () -> Files.newByteChannel(file), options);
  }

  MediaFile container() throws FileException {
    if (container != null) {
      return container;
    }
    if (kind != FileKind.JSON) {
      // If it is no video at all, that is the better message.
      decode(reader -> true);
    }
    throw new FileException(
        name, Problem.NO_CARRIAGE, "only MP4 and MPEG-2 TS can carry Green Metadata");
  }

  MediaFile writableContainer() throws FileException {
    MediaFile file = container();
    return FileException.on(
        name,
        () -> {
          file.checkWritable();
          return file;
        });
  }

  boolean hasMetadata() throws FileException {
    if (playlist != null) {
      return playlist.hasMetadata();
    }
    return kind == FileKind.JSON
        || (container != null && FileException.on(name, container::hasMetadata));
  }

  boolean hasPictures() {
    if (playlist != null) {
      return playlist.hasPictures();
    }
    return kind != FileKind.JSON
        && !(container instanceof Mp4File mp4 && !mp4.hasVideo() && mp4.hasMetadata());
  }

  Timeline metadata() throws FileException {
    if (playlist != null) {
      return playlist.metadata();
    }
    if (kind == FileKind.JSON) {
      return FileException.on(
          name,
          () -> {
            try (InputStream in = Channels.newInputStream(channels.run())) {
              return TimelineJson.read(in);
            }
          });
    }
    Timeline timeline =
        FileException.on(name, container()::read)
            .orElseThrow(
                () -> new FileException(name, Problem.NO_METADATA, "it has no Green Metadata"));
    if (container instanceof TsFile ts && ts.damagedSections() > 0) {
      options.tell(
          name,
          Notice.Kind.WARNING,
          ts.damagedSections() + " damaged metadata sections were skipped");
    }
    return timeline;
  }

  /** Reads another file. The chosen track or program counts there too, if it has metadata. */
  Timeline metadataOf(Path other) throws FileException {
    if (options.track.isPresent() || options.program.isPresent()) {
      try (GreenFile same = options.open(other)) {
        if (same.hasMetadata()) {
          return same.metadata();
        }
      } catch (FileException noSuchVideo) {
        // Its main video is next, which also reports a file that cannot be read at all.
      }
    }
    try (GreenFile main = options.forMainVideo().open(other)) {
      return main.metadata();
    }
  }

  /** Moves a timeline onto this video's clock. */
  Timeline align(Timeline timeline) throws FileException {
    if (playlist != null) {
      return playlist.align(timeline);
    }
    MediaFile file = container;
    return file != null
        ? FileException.on(name, () -> file.align(timeline))
        : decode(reader -> frameTimes(reader).align(timeline, true));
  }

  Analysis analyze(GeneratorSettings settings) throws FileException {
    return decodeAll(reader -> Analysis.of(reader, settings));
  }

  Footage footage() throws FileException {
    return playlist != null
        ? playlist.footage()
        : new Footage(List.of(new Footage.Piece(this, 0, 0)));
  }

  /** Decodes the whole video, and tells which video it is and what was wrong with it. */
  <T> T decodeAll(Decoding<T> decoding) throws FileException {
    return decode(
        reader -> {
          describeContainer();
          if (container == null) {
            noteTrack(reader.videoId(), reader.videoIds());
          }
          T result = decoding.run(reader);
          reader.warnings().forEach(warning -> options.tell(name, Notice.Kind.WARNING, warning));
          return result;
        });
  }

  <T> T decode(Decoding<T> decoding) throws FileException {
    return FileException.on(
        name,
        () -> {
          try (VideoReader reader = openReader()) {
            return decoding.run(reader);
          }
        });
  }

  VideoReader openReader() throws FileException {
    if (kind == FileKind.PLAYLIST) {
      throw new FileException(name, Problem.PLAYLIST, "is a playlist, not a video");
    }
    if (kind == FileKind.JSON || kind == FileKind.XML) {
      throw new FileException(
          name,
          kind == FileKind.XML ? Problem.MANIFEST : Problem.BAD_DATA,
          "is " + kind + ", not a video");
    }
    return FileException.on(
        name,
        () -> {
          OptionalInt id = container == null ? options.track : OptionalInt.of(container.videoId());
          if (container instanceof Mp4File mp4) {
            mp4.checkUsable();
          }
          DecodeOptions decoding = options.decoding.withProgress(options.progress);
          return VideoReader.open(
              channels.run(), id.isPresent() ? decoding.withVideoId(id.getAsInt()) : decoding);
        });
  }

  void note(String text) {
    options.tell(name, Notice.Kind.NOTE, text);
  }

  /** Tells which of several videos is taken, and whether the file is cut off. */
  void describeContainer() throws FileException {
    if (container instanceof TsFile ts) {
      options.tellVideoOf(name, FileException.on(name, ts::videoIds));
    }
    if (container instanceof TsFile ts
        && options.program.isEmpty()
        && ts.videoPrograms().size() > 1) {
      options.tell(
          name,
          Notice.Kind.CHOICE,
          "using program " + FileException.on(name, ts::program) + " of " + ts.videoPrograms());
    } else if (container instanceof Mp4File mp4) {
      noteTrack(FileException.on(name, mp4::videoId), mp4.videoIds());
      if (FileException.on(name, mp4::isCutOff)) {
        options.tell(
            name,
            Notice.Kind.WARNING,
            "it is cut off inside its last box; the pictures that are whole are taken");
      }
    }
  }

  private void noteTrack(int id, List<Integer> all) {
    if (options.track.isEmpty() && all.size() > 1) {
      options.tell(name, Notice.Kind.CHOICE, "using video track " + id + " of " + all);
    }
  }

  void close() throws FileException {
    try {
      if (container != null) {
        container.close();
      }
    } catch (IOException e) {
      throw FileException.of(name, e);
    }
  }

  private static Mp4File openMp4(SeekableByteChannel channel, OptionalInt track)
      throws IOException {
    Mp4File file = Mp4File.open(channel);
    try {
      return track.isPresent() ? file.forTrack(track.getAsInt()) : file;
    } catch (IOException e) {
      file.close();
      throw e;
    }
  }

  private static FrameTimes frameTimes(VideoReader reader) throws IOException {
    LongList times = new LongList();
    long end =
        reader.<Boolean>measure(() -> (index, picture) -> true, (time, unused) -> times.add(time));
    return new FrameTimes(reader.timescale(), times.toArray(), times.get(0), end);
  }
}
