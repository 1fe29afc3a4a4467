package org.greenmetadata.toolkit;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.greenmetadata.MetadataFormat;
import org.greenmetadata.Sample;
import org.greenmetadata.Timeline;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.picture.HistogramCounter;
import org.greenmetadata.picture.Picture;
import org.greenmetadata.picture.Plane;
import org.greenmetadata.picture.YuvFormat;
import org.greenmetadata.player.PowerOptimizer;
import org.greenmetadata.testing.Ffmpeg;
import org.greenmetadata.ts.TsReader;

/** Watches a muxed file as a player would: FFmpeg's programs decode, and the optimizer dims. */
final class Audience {
  static final int WIDTH = 64;
  static final int HEIGHT = 48;

  /** A decoded picture, with the clip level that it was shown at. */
  record Seen(long micros, ByteBuffer pixels, double clipLevel) {
    double psnr() {
      int quarter = WIDTH * HEIGHT / 4;
      ByteBuffer planes = pixels.duplicate();
      Picture picture =
          Picture.planar(
              YuvFormat.yuv420(YuvFormat.Matrix.BT601),
              WIDTH,
              HEIGHT,
              Plane.of(planes, WIDTH),
              Plane.of(planes.position(4 * quarter), WIDTH / 2),
              Plane.of(planes.position(5 * quarter), WIDTH / 2));
      return COUNTER.count(picture).psnr((int) Math.round(clipLevel));
    }
  }

  /**
   * A picture's time for a player that follows a transport stream, and the PTS that it came from.
   */
  private record Stamp(long bytesRead, long pts, long time) {}

  private static final HistogramCounter COUNTER = new HistogramCounter();

  private Audience() {}

  static List<ByteBuffer> pictures(Path file, int stream) throws IOException {
    Path raw = file.resolveSibling("raw.yuv");
    Ffmpeg.run(
        "-threads 1 -i % -map 0:v:"
            + stream
            + " -vf setpts=N/TB -fps_mode passthrough -max_error_rate 1 -s "
            + WIDTH
            + "x"
            + HEIGHT
            + " -pix_fmt yuv420p -f rawvideo %",
        file,
        raw);
    ByteBuffer all = ByteBuffer.wrap(Files.readAllBytes(raw));
    int size = WIDTH * HEIGHT * 3 / 2;
    return IntStream.range(0, all.limit() / size).mapToObj(i -> all.slice(i * size, size)).toList();
  }

  /** Plays every video stream in order of time, on a full battery and any display. */
  static List<Seen> watch(Path file) throws IOException {
    Timeline timeline;
    try (GreenFile muxed = GreenMetadata.DEFAULT.open(file)) {
      timeline = muxed.metadata();
    }
    DisplayProfile display =
        DisplayProfile.DEFAULT.toBuilder().limits(timeline.format().variants().get(0)).build();
    PowerOptimizer optimizer = PowerOptimizer.builder().display(display).build(timeline);
    List<Stamp> stamps = FileKind.of(file) == FileKind.TS ? stamps(Files.readAllBytes(file)) : null;
    Map<String, Iterator<ByteBuffer>> pictures = new HashMap<>();
    List<String> streams =
        Ffmpeg.probe("-select_streams v -show_entries stream=index -of default=nw=1:nk=1 %", file)
            .lines()
            .distinct()
            .toList();
    // FFmpeg puts out each stream's last pictures only at the end of the file.
    Map<Long, List<ByteBuffer>> byTime = new TreeMap<>();
    for (String line :
        Ffmpeg.probe(
                "-threads 1 -select_streams v -show_entries frame=stream_index,pts,pkt_pos -of csv=p=0 %",
                file)
            .lines()
            .filter(line -> line.contains(","))
            .toList()) {
      String[] fields = line.split(",", -1);
      if (!pictures.containsKey(fields[0])) {
        pictures.put(fields[0], pictures(file, streams.indexOf(fields[0])).iterator());
      }
      ByteBuffer pixels = pictures.get(fields[0]).next();
      if (!fields[1].equals("N/A") && !fields[2].equals("N/A")) {
        long pts = Long.parseLong(fields[1]);
        long position = Long.parseLong(fields[2]);
        Optional<Long> time =
            stamps == null
                ? Optional.of(pts)
                : stamps.stream()
                    .filter(stamp -> stamp.bytesRead() > position && stamp.pts() == pts)
                    .map(Stamp::time)
                    .findFirst();
        time.map(ticks -> Math.round(ticks * 1e6 / timeline.format().timescale()))
            .ifPresent(
                micros -> byTime.computeIfAbsent(micros, unused -> new ArrayList<>()).add(pixels));
      }
    }
    List<Seen> seen = new ArrayList<>();
    byTime.forEach(
        (micros, all) ->
            all.forEach(
                pixels ->
                    seen.add(
                        new Seen(
                            micros,
                            pixels,
                            display.clipLevelAt(optimizer.update(micros).backlight())))));
    return seen;
  }

  private static List<Stamp> stamps(byte[] stream) throws IOException {

    List<Stamp> stamps = new ArrayList<>();
    TsReader[] reader = new TsReader[1];
    long[] read = {0};
    reader[0] =
        new TsReader(
            new TsReader.Listener() {
              @Override
              public void onFormat(MetadataFormat format) {}

              @Override
              public void onSample(Sample sample) {}

              @Override
              public void onPicture(long time) {
                stamps.add(new Stamp(read[0], time - reader[0].timeOf(0), time));
              }
            });
    for (int at = 0; at < stream.length; at += 188) {
      read[0] = at + 188L;
      reader[0].write(stream, at, Math.min(188, stream.length - at));
    }
    reader[0].close();
    return stamps;
  }
}
