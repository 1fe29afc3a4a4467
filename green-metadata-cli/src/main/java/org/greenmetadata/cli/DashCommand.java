package org.greenmetadata.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.greenmetadata.ffmpeg.DecodeOptions;
import org.greenmetadata.ffmpeg.VideoFrame;
import org.greenmetadata.ffmpeg.VideoReader;
import org.greenmetadata.generate.GeneratorSettings;
import org.greenmetadata.isobmff.dash.DashReader;
import org.greenmetadata.isobmff.dash.DashWriter;
import org.greenmetadata.isobmff.dash.Decoder;
import org.greenmetadata.picture.Picture;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "dash", description = "Add power metadata to a static DASH presentation on disk.")
final class DashCommand extends BaseCommand {
  @Parameters(paramLabel = "IN.mpd", description = "The manifest.")
  private Path input;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Threads for decoding each video. Default: all processors.")
  private @Nullable Integer threads;

  @Mixin private OutputOptions output = new OutputOptions();
  @Mixin private GeneratorOptions generator = new GeneratorOptions();

  @Override
  int run(Console console) {
    GeneratorSettings settings = generator.settings();
    DecodeOptions options = VideoOptions.decodeOptions(threads);
    Target target = output.target(input);
    if (FileKind.of(input) != FileKind.XML) {
      throw new Failure(input, "not a DASH manifest: it does not start as XML does");
    }
    if (target.path().toFile().length() > 0 && FileKind.of(target.path()) != FileKind.XML) {
      throw new Failure(
          target.path(), "is no manifest and may be a segment, so it is not replaced");
    }
    List<VideoReader> readers = new ArrayList<>();
    Set<ReaderFrames> open = new HashSet<>();
    DashWriter writer =
        new DashWriter(
            file -> {
              // The videos of a period advance together, so the first stands for all.
              VideoReader reader =
                  VideoReader.open(
                      file, open.isEmpty() ? options.withProgress(console::progress) : options);
              readers.add(reader);
              return new ReaderFrames(reader, open);
            });
    if (target.blaming(input, () -> writer.withSettings(settings).write(input, target.path()))) {
      console.note(input, "its power metadata was replaced in the output");
    }
    Source.warnOfDamage(
        input, readers.stream().mapToLong(VideoReader::damagedFrames).sum(), console);
    readers.stream()
        .map(VideoReader::transfer)
        .distinct()
        .forEach(transfer -> Source.warnOfHdr(input, transfer, console));
    new Summary(Failure.on(target.path(), () -> DashReader.open(target.path()).timeline()), null)
        .print(console);
    console.print("wrote %s, for %d video representations", target.path(), readers.size());
    return 0;
  }

  static final class ReaderFrames implements Decoder.Frames {
    private final VideoReader reader;
    private final Set<ReaderFrames> open;
    private @Nullable VideoFrame frame;

    ReaderFrames(VideoReader reader, Set<ReaderFrames> open) {
      this.reader = reader;
      this.open = open;
      open.add(this);
    }

    @Override
    public boolean advance() throws IOException {
      release();
      frame = reader.next();
      return frame != null;
    }

    @Override
    public long timescale() {
      return reader.timescale();
    }

    @Override
    public long time() {
      return Objects.requireNonNull(frame).time();
    }

    @Override
    public long duration() {
      return Objects.requireNonNull(frame).duration();
    }

    @Override
    public Picture picture() {
      return Objects.requireNonNull(frame).picture();
    }

    @Override
    public void close() throws IOException {
      open.remove(this);
      release();
      reader.close();
    }

    private void release() {
      if (frame != null) {
        frame.close();
      }
    }
  }
}
