package org.greenmetadata.toolkit;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.greenmetadata.DisplayLimits;
import org.greenmetadata.Timeline;
import org.greenmetadata.Variants;
import org.greenmetadata.generate.GeneratorSettings;
import org.greenmetadata.isobmff.Mp4File;
import org.greenmetadata.testing.Ffmpeg;
import org.greenmetadata.toolkit.result.Verification;
import org.greenmetadata.ts.TsFile;
import org.greenmetadata.ts.TsOptions;

/**
 * Six seconds that jump between dark and bright, in two renditions of ten segments each. FFmpeg's
 * programs decode the pictures, so that a test can judge metadata without this library's timing.
 */
final class TwoRenditions {
  static final int SEGMENTS = 10;
  static final int FRAMES_PER_SEGMENT = 15;
  static final long FRAME_MICROS = 40_000;
  static final long SEGMENT_MICROS = FRAMES_PER_SEGMENT * FRAME_MICROS;

  /** Fast ramps, so that a picture with a neighbour's metadata is noticed. */
  static final GreenMetadata TOOLKIT =
      GreenMetadata.DEFAULT.withSettings(
          GeneratorSettings.DEFAULT.withVariants(Variants.of(new DisplayLimits(30, 205))));

  /** How the segments are packaged. */
  enum Form {
    HLS_TS,
    HLS_MP4,
    DASH
  }

  private final Path home;
  private final List<List<ByteBuffer>> pictures = new ArrayList<>();

  /** Codes and packages the renditions in a folder. */
  TwoRenditions(Path home) throws IOException {
    this.home = home;
    for (int rendition = 0; rendition < 2; rendition++) {
      Ffmpeg.run(
          "-f lavfi -i testsrc2=s=64x48:d=6,hue=s=0.3:b='if(gt(sin(3*t),0.6),3,-6)+0.3*"
              + rendition
              + "' -c:v libopenh264 -g 15 %",
          film(rendition));
      pictures.add(Audience.pictures(film(rendition), 0));
      for (Form form : List.of(Form.HLS_TS, Form.HLS_MP4)) {
        Path folder = Files.createDirectories(home.resolve(form.name()));
        Ffmpeg.run(
            "-i % -c copy -hls_time 0.6 -hls_playlist_type vod -hls_segment_type "
                + (form == Form.HLS_TS ? "mpegts" : "fmp4")
                + " -hls_fmp4_init_filename r"
                + rendition
                + ".mp4 -hls_segment_filename % %",
            film(rendition),
            folder.resolve("r" + rendition + "-%d" + (form == Form.HLS_TS ? ".ts" : ".m4s")),
            folder.resolve("r" + rendition + ".m3u8"));
        Files.writeString(
            folder.resolve("master.m3u8"),
            "#EXTM3U\n#EXT-X-STREAM-INF:BANDWIDTH=9\nr0.m3u8\n#EXT-X-STREAM-INF:BANDWIDTH=9\nr1.m3u8\n");
      }
    }
  }

  /** Returns the unsegmented MP4 file of a rendition. */
  Path film(int rendition) {
    return home.resolve("film" + rendition + ".mp4");
  }

  /** Copies the segments into a new folder, and returns the master playlist or the manifest. */
  Path copy(Form form, Path folder) throws IOException {
    Files.createDirectories(folder);
    try (Stream<Path> files =
        Files.list(home.resolve((form == Form.DASH ? Form.HLS_MP4 : form).name()))) {
      for (Path file : files.toList()) {
        Files.copy(file, folder.resolve(file.getFileName()));
      }
    }
    return form == Form.DASH
        ? Files.writeString(folder.resolve("in.mpd"), manifest(period(0, SEGMENTS)))
        : folder.resolve("master.m3u8");
  }

  static String segment(Form form, int rendition, int index) {
    return "r" + rendition + "-" + index + (form == Form.HLS_TS ? ".ts" : ".m4s");
  }

  static String manifest(String periods) {
    return "<MPD xmlns='urn:mpeg:dash:schema:mpd:2011' type='static'>" + periods + "</MPD>";
  }

  /** Returns a DASH period with the segments from one index up to another. */
  static String period(int from, int until) {
    return String.format(
        Locale.ROOT,
        """
        <Period duration='PT%.1fS'><AdaptationSet mimeType='video/mp4'>
        <SegmentTemplate timescale='10' duration='6' startNumber='%d' presentationTimeOffset='%d'
         initialization='$RepresentationID$.mp4' media='$RepresentationID$-$Number$.m4s'/>
        <Representation id='r0' bandwidth='9'/><Representation id='r1' bandwidth='9'/>
        </AdaptationSet></Period>
        """,
        0.6 * (until - from),
        from,
        6 * from);
  }

  /**
   * Returns a segment's pictures at level 1 of a timeline in which the first is shown at a time.
   */
  List<Audience.Seen> watch(int rendition, int segment, Timeline timeline, long startMicros) {
    List<Audience.Seen> seen = new ArrayList<>();
    for (int frame = 0; frame < FRAMES_PER_SEGMENT; frame++) {
      long micros = startMicros + frame * FRAME_MICROS;
      seen.add(
          new Audience.Seen(
              micros,
              pictures.get(rendition).get(segment * FRAMES_PER_SEGMENT + frame),
              timeline.sampleAtMicros(micros).orElseThrow().sets().get(0).clipLevel(1)));
    }
    return seen;
  }

  /**
   * Returns the pictures of a TS segment, as a player dims them that has only this segment's
   * sections.
   */
  List<Audience.Seen> watchTs(int rendition, int segment, Path folder) throws IOException {
    try (TsFile file =
        TsFile.open(folder.resolve(segment(Form.HLS_TS, rendition, segment)), TsOptions.DEFAULT)) {
      // FFmpeg's muxer starts at 1.4 s.
      return watch(
          rendition, segment, file.read().orElseThrow(), 1_400_000 + segment * SEGMENT_MICROS);
    }
  }

  /** Reads the one track file in the folder that {@code addToHls} has written. */
  static Timeline trackIn(Path folder) throws IOException {
    try (DirectoryStream<Path> tracks = Files.newDirectoryStream(folder, "green-*.mp4");
        Mp4File file = Mp4File.open(tracks.iterator().next())) {
      return file.read().orElseThrow();
    }
  }

  static Verification verify(Path presentation) throws IOException {
    try (GreenFile file = GreenMetadata.DEFAULT.open(presentation)) {
      return file.verify();
    }
  }

  /**
   * Replaces every match of a pattern, in which {@code ^} is the start of a line. There must be
   * one.
   */
  static void edit(Path file, String pattern, String replacement) throws IOException {
    String text = Files.readString(file);
    assertThat(text).containsPattern("(?m)" + pattern);
    Files.writeString(file, text.replaceAll("(?m)" + pattern, replacement));
  }
}
