package org.greenmetadata.isobmff.dash;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.greenmetadata.picture.Picture;
import org.greenmetadata.picture.Plane;
import org.greenmetadata.picture.YuvFormat;
import org.greenmetadata.testing.Ffmpeg;

/** Decodes with the ffmpeg program, so that these tests need none of the project's own decoding. */
final class ProgramDecoder implements Decoder {
  private final Path scratch;

  ProgramDecoder(Path scratch) {
    this.scratch = scratch;
  }

  @Override
  public Frames open(SeekableByteChannel channel) throws IOException {
    Path video = Files.createTempFile(scratch, "video", "");
    Path raw = Files.createTempFile(scratch, "raw", "");
    Files.write(video, Channels.newInputStream(channel).readAllBytes());
    int[] facts =
        Pattern.compile("\\D+")
            .splitAsStream(
                Ffmpeg.probe(
                    "-select_streams v:0 -show_entries stream=width,height,time_base -of csv=p=0 %",
                    video))
            .mapToInt(Integer::parseInt)
            .toArray();
    List<Long> times = Ffmpeg.frameTimes(video);
    Ffmpeg.run("-i % -fps_mode passthrough -pix_fmt yuv420p -f rawvideo %", video, raw);
    ByteBuffer pixels = ByteBuffer.wrap(Files.readAllBytes(raw));
    Files.delete(video);
    Files.delete(raw);
    return new RawFrames(pixels, facts[0], facts[1], facts[3], times);
  }

  private static final class RawFrames implements Frames {
    private final ByteBuffer pixels;
    private final int width;
    private final int height;
    private final long timescale;
    private final List<Long> times;
    private int index = -1;

    RawFrames(ByteBuffer pixels, int width, int height, long timescale, List<Long> times) {
      this.pixels = pixels;
      this.width = width;
      this.height = height;
      this.timescale = timescale;
      this.times = times;
    }

    @Override
    public boolean advance() {
      return ++index < times.size();
    }

    @Override
    public long timescale() {
      return timescale;
    }

    @Override
    public long time() {
      return times.get(index);
    }

    @Override
    public long duration() {
      return times.get(1) - times.get(0);
    }

    @Override
    public Picture picture() {
      int quarter = width * height / 4;
      int start = 6 * quarter * index;
      return Picture.planar(
          YuvFormat.yuv420(YuvFormat.Matrix.BT601),
          width,
          height,
          Plane.of(pixels.position(start), width),
          Plane.of(pixels.position(start + 4 * quarter), width / 2),
          Plane.of(pixels.position(start + 5 * quarter), width / 2));
    }

    @Override
    public void close() {}
  }
}
