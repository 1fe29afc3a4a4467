package org.greenmetadata.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.greenmetadata.MediaFile;
import org.greenmetadata.Timeline;
import org.greenmetadata.Transfer;
import org.greenmetadata.ffmpeg.Analysis;
import org.greenmetadata.ffmpeg.DecodeOptions;
import org.greenmetadata.ffmpeg.VideoReader;
import org.greenmetadata.generate.GeneratorSettings;
import org.greenmetadata.internal.LongList;
import org.greenmetadata.internal.carriage.FrameTimes;
import org.greenmetadata.isobmff.Mp4File;
import org.greenmetadata.isobmff.internal.VideoTimes;
import org.greenmetadata.picture.HistogramCounter;
import org.greenmetadata.picture.Picture;
import org.greenmetadata.ts.TsFile;
import org.greenmetadata.ts.TsOptions;
import org.jspecify.annotations.Nullable;

/** An input file: its container, its metadata and its pictures. Errors name the file. */
final class Source implements AutoCloseable {
  final Path path;
  final FileKind kind;
  private final VideoOptions options;
  private final Console console;
  private final @Nullable MediaFile container;

  interface Decoding<T> {
    T run(VideoReader reader) throws IOException;
  }

  Source(Path path, VideoOptions options, Console console) {
    this(path, options, null, console);
  }

  Source(Path path, VideoOptions options, @Nullable Integer pid, Console console) {
    this.path = path;
    this.options = options;
    this.console = console;
    TsOptions tsOptions = options.tsOptions(pid);
    options.decodeOptions();
    kind = FileKind.of(path);
    if (kind == FileKind.TS ? options.track != null : options.program != null || pid != null) {
      throw new Failure(
          path,
          kind == FileKind.TS
              ? "a transport stream takes --program, not --track"
              : "--program and --pid are for transport streams");
    }
    container =
        kind == FileKind.MP4 || kind == FileKind.TS
            ? Failure.on(
                path, () -> kind == FileKind.MP4 ? openMp4() : TsFile.open(path, tsOptions))
            : null;
  }

  static void warnOfHdr(Path path, Transfer transfer, Console console) {
    if (transfer != Transfer.SDR) {
      console.warn(
          path,
          "the video is HDR ("
              + transfer
              + "): the metadata describes its code values, and players leave it undimmed");
    }
  }

  static void warnOfDamage(Path path, long pictures, Console console) {
    if (pictures > 0) {
      console.warn(
          path, "damaged pictures: " + pictures + "; another decoder may conceal them differently");
    }
  }

  /** Gives each measuring thread a histogram counter of its own. */
  static <T> Supplier<VideoReader.Measurer<T>> counting(Counting<T> measurer) {
    return () -> {
      HistogramCounter counter = new HistogramCounter();
      return (index, picture) -> measurer.measure(index, picture, counter);
    };
  }

  interface Counting<T> {
    T measure(long index, Picture picture, HistogramCounter counter);
  }

  /** Returns the MP4 or TS container. */
  MediaFile container() {
    if (container == null) {
      if (kind == FileKind.OTHER) {
        // If it is no video at all, that is the better message.
        decode(reader -> true);
      }
      throw new Failure(
          path,
          kind == FileKind.XML
              ? "is XML, not a video; for a DASH manifest use 'greenmeta dash'"
              : "only MP4 and MPEG-2 TS can carry Green Metadata; 'greenmeta analyze' writes it to a file of its own");
    }
    return container;
  }

  boolean hasMetadata() {
    return kind == FileKind.JSON || (container != null && Failure.on(path, container::hasMetadata));
  }

  boolean hasPictures() {
    return kind != FileKind.JSON
        && !(container instanceof Mp4File mp4 && !mp4.hasVideo() && mp4.hasMetadata());
  }

  Timeline metadata() {
    if (kind == FileKind.JSON) {
      return Failure.on(path, () -> TimelineJson.read(path));
    }
    Timeline timeline =
        Failure.on(path, container()::read)
            .orElseThrow(
                () -> new Failure(path, "it has no Green Metadata; 'greenmeta mux' adds it"));
    if (container instanceof TsFile ts && ts.damagedSections() > 0) {
      console.warn(path, ts.damagedSections() + " damaged metadata sections were skipped");
    }
    return timeline;
  }

  /** Returns another file's metadata, moved onto this video's clock. */
  Timeline aligned(Path metadataFile) {
    Timeline timeline;
    try (Source other = openMetadata(metadataFile)) {
      timeline = other.metadata();
    }
    return Failure.on(
        path,
        () -> container != null ? container.align(timeline) : decodedTimes().align(timeline, true));
  }

  /** Returns another file's metadata if one is given, else this file's, else a new analysis. */
  Timeline metadataToPlay(@Nullable Path metadataFile) {
    if (metadataFile != null) {
      return aligned(metadataFile);
    }
    if (hasMetadata()) {
      return metadata();
    }
    Timeline timeline = analyze(GeneratorSettings.DEFAULT).timeline();
    console.note(path, "it has no Green Metadata, so it was analysed with the default settings");
    return timeline;
  }

  Analysis analyze(GeneratorSettings settings) {
    Analysis analysis = decodeAll(reader -> Analysis.of(reader, settings));
    warnOfHdr(path, analysis.transfer(), console);
    return analysis;
  }

  /** Decodes the whole video, and tells of damage and of other programs. */
  <T> T decodeAll(Decoding<T> decoding) {
    noteOtherPrograms();
    if (container instanceof Mp4File mp4
        && Failure.on(path, () -> VideoTimes.isSpliced(path, mp4.videoId()))) {
      console.warn(
          path,
          "its edit list joins several parts, which players time differently; after a join the metadata may be off");
    }
    return decode(
        reader -> {
          T result = decoding.run(reader);
          warnOfDamage(path, reader.damagedFrames(), console);
          return result;
        });
  }

  <T> T decode(Decoding<T> decoding) {
    if (kind == FileKind.JSON || kind == FileKind.XML) {
      throw new Failure(path, "is " + kind + ", not a video");
    }
    return Failure.on(
        path,
        () -> {
          DecodeOptions chosen = options.decodeOptions().withProgress(console::progress);
          Integer id = container != null ? Integer.valueOf(container.videoId()) : options.track;
          if (container instanceof Mp4File mp4) {
            mp4.checkComplete();
          }
          try (VideoReader reader =
              VideoReader.open(path, id == null ? chosen : chosen.withVideoId(id))) {
            return decoding.run(reader);
          } finally {
            console.endProgress();
          }
        });
  }

  void noteOtherPrograms() {
    if (container instanceof TsFile ts
        && options.program == null
        && ts.videoPrograms().size() > 1) {
      int program = Failure.on(path, ts::program);
      List<Integer> others =
          ts.videoPrograms().stream().filter(number -> number != program).toList();
      console.note(
          path, "using program " + program + "; --program picks one of the others: " + others);
    }
  }

  @Override
  public void close() {
    if (container != null) {
      Failure.on(
          path,
          () -> {
            container.close();
            return true;
          });
    }
  }

  /** The chosen track or program counts for another file too, if that has metadata for it. */
  private Source openMetadata(Path other) {
    if (options.track != null || options.program != null) {
      try {
        Source same = new Source(other, options, console);
        if (same.hasMetadata()) {
          return same;
        }
        same.close();
      } catch (Failure noSuchVideo) {
        // Its default video is next, which also reports a file that cannot be read at all.
      }
    }
    return new Source(other, new VideoOptions(), console);
  }

  private Mp4File openMp4() throws IOException {
    Mp4File file = Mp4File.open(path);
    try {
      return options.track == null ? file : file.forTrack(options.track);
    } catch (IOException e) {
      file.close();
      throw e;
    }
  }

  private FrameTimes decodedTimes() {
    return decode(
        reader -> {
          LongList times = new LongList();
          long end =
              reader.<Boolean>measure(
                  () -> (index, picture) -> true, (time, unused) -> times.add(time));
          return new FrameTimes(reader.timescale(), times.toArray(), times.get(0), end);
        });
  }
}
