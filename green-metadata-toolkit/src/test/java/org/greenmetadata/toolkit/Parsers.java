package org.greenmetadata.toolkit;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.WritableByteChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.MediaFile;
import org.greenmetadata.MetadataFormat;
import org.greenmetadata.MetadataSet;
import org.greenmetadata.OperatingPoint;
import org.greenmetadata.Sample;
import org.greenmetadata.Timeline;
import org.greenmetadata.Variants;
import org.greenmetadata.client.internal.hls.Playlist;
import org.greenmetadata.codec.PayloadCodec;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.generate.MetadataVerifier;
import org.greenmetadata.internal.Digests;
import org.greenmetadata.isobmff.Mp4File;
import org.greenmetadata.isobmff.dash.DashReader;
import org.greenmetadata.isobmff.internal.boxes.JoinedChannel;
import org.greenmetadata.isobmff.internal.reading.WebmClusters;
import org.greenmetadata.json.SettingsJson;
import org.greenmetadata.json.TimelineJson;
import org.greenmetadata.player.PowerOptimizer;
import org.greenmetadata.schedule.BacklightSchedule;
import org.greenmetadata.testing.Project;
import org.greenmetadata.toolkit.result.Summary;
import org.greenmetadata.ts.TsCodec;
import org.greenmetadata.ts.TsFile;
import org.greenmetadata.ts.TsOptions;

/** Feeds bytes to each parser, for Jazzer (scripts/fuzz) and for {@link MutationTest}. */
public final class Parsers {

  private static final Map<String, List<String>> SEEDS =
      Map.of(
          "mp4", List.of("plain.mp4", "fragmented.mp4", "metadata.mp4"),
          "ts", List.of("stream.ts"),
          "mpd", List.of("dash/out.mpd"),
          "json", List.of("metadata.json", "profile.json", "policy.json"),
          "backlight", List.of("backlight.csv"));

  private static final String MASTER =
      "#EXTM3U\n#EXT-X-DEFINE:NAME=\"a\",VALUE=\"v\"\n#EXT-X-MEDIA:TYPE=AUDIO,URI=\"a.m3u8\"\n#EXT-X-STREAM-INF:BANDWIDTH=9\n{$a}.m3u8\n";
  private static final String MEDIA =
      "#EXTM3U\n#EXT-X-KEY:METHOD=NONE\n#EXT-X-MAP:URI=\"a\",BYTERANGE=\"9@0\"\n#EXTINF:1.5,\n#EXT-X-BYTERANGE:5@9\na\n#EXT-X-DISCONTINUITY\n#EXTINF:2\n#EXT-X-BYTERANGE:5\na\n";

  /** A segment of unknown size with its info, a cluster with a size, and one without. */
  private static final String WEBM =
      "18538067FF" + "1549A966872AD7B1830F4240" + "1F43B67583E78100" + "1F43B675FFE78203E8";

  private Parsers() {}

  public static void fuzzerInitialize() throws IOException {
    for (byte[] seed : seeds(System.getProperty("parser"))) {
      Files.write(Path.of("corpus", Digests.of(seed)), seed);
    }
  }

  public static void fuzzerTestOneInput(byte[] bytes) throws IOException {
    parses(System.getProperty("parser"), bytes);
  }

  static List<byte[]> seeds(String parser) throws IOException {
    List<byte[]> seeds = new ArrayList<>();
    for (String name : SEEDS.getOrDefault(parser, List.of())) {
      seeds.add(Files.readAllBytes(Project.STORED.resolve(name)));
    }
    if (parser.equals("m3u8")) {
      return Stream.of(MASTER, MEDIA).map(text -> text.getBytes(StandardCharsets.UTF_8)).toList();
    }
    if (parser.equals("webm")) {
      return List.of(HexFormat.of().parseHex(WEBM));
    }
    return !seeds.isEmpty()
        ? seeds
        : List.of(
            parser.equals("unit")
                ? HexFormat.of().parseHex("40001E40001F1010D2EBDC2D")
                : "floor\n0.5\n1\n".getBytes(StandardCharsets.UTF_8));
  }

  /** Returns false for the one documented exception; any other passes through. */
  static boolean parses(String parser, byte[] bytes) throws IOException {
    return switch (parser) {
      case "unit" -> succeeds(() -> unit(ByteBuffer.wrap(bytes)));
      case "mp4" -> succeeds(() -> container(Mp4File.open(bytes)));
      case "ts" ->
          succeeds(
              () ->
                  container(
                      TsFile.open(JoinedChannel.of(List.of(resealed(bytes))), TsOptions.DEFAULT)));
      case "m3u8" -> succeeds(() -> new Playlist(bytes, Map.of()));
      case "webm" ->
          succeeds(() -> WebmClusters.startsByPosition(JoinedChannel.of(List.of(bytes))));
      case "mpd" -> succeeds(() -> manifest(bytes));
      case "json" ->
          succeeds(() -> play(TimelineJson.read(new ByteArrayInputStream(bytes))))
              || succeeds(() -> SettingsJson.readProfile(new ByteArrayInputStream(bytes)))
              || succeeds(() -> SettingsJson.readPolicy(new ByteArrayInputStream(bytes)));
      case "backlight" ->
          succeeds(
              () ->
                  BacklightSchedule.read(new ByteArrayInputStream(bytes))
                      .adjustmentAt(0, DisplayProfile.DEFAULT));
      case "floors" -> succeeds(() -> FloorsFile.read(new ByteArrayInputStream(bytes)));
      default -> throw new IllegalArgumentException(parser);
    };
  }

  private static boolean succeeds(FileException.Work<?> work) throws IOException {
    try {
      work.run();
      return true;
    } catch (GreenMetadataException e) {
      return false;
    }
  }

  private static Sample unit(ByteBuffer bytes) throws IOException {
    Variants variants = PayloadCodec.MP4.decodeLimits(bytes);
    return TsCodec.decodeSection(
        TsCodec.encodeSection(PayloadCodec.MP4.decodeUnit(bytes, variants, 0)), variants);
  }

  private static Object container(MediaFile file) throws IOException {
    WritableByteChannel nowhere = Channels.newChannel(OutputStream.nullOutputStream());
    succeeds(
        () -> {
          file.strip(nowhere);
          return file;
        });
    Timeline timeline =
        file.read()
            .orElseGet(
                () ->
                    Timeline.of(
                        new MetadataFormat(25, Variants.DEFAULT, List.of()),
                        List.of(
                            new Sample(
                                0, List.of(MetadataSet.of(9, List.of(new OperatingPoint(9, 9)))))),
                        6));
    play(timeline);
    succeeds(() -> file.align(timeline));
    succeeds(
        () -> {
          file.checkWritable();
          file.write(timeline, nowhere);
          return file;
        });
    return file;
  }

  private static Object play(Timeline timeline) throws IOException {
    Mp4File.writeMetadataOnly(timeline, Channels.newChannel(OutputStream.nullOutputStream()));
    Summary.of(timeline).levels(DisplayProfile.DEFAULT, 0);
    new MetadataVerifier(timeline, 1).finish();
    return PowerOptimizer.builder().build(timeline).update(0);
  }

  private static Object manifest(byte[] bytes) throws IOException {
    Map<String, Path> files;
    try (Stream<Path> all = Files.walk(Project.STORED.resolve("dash"))) {
      files =
          all.filter(Files::isRegularFile)
              .collect(Collectors.toMap(file -> file.getFileName().toString(), file -> file));
    }
    URI location = URI.create("mock:/dash/manifest");
    AtomicInteger fetches = new AtomicInteger();
    DashReader reader =
        DashReader.open(
            location,
            address -> {
              Path file =
                  files.get(address.toString().substring(address.toString().lastIndexOf('/') + 1));
              if (fetches.incrementAndGet() > 1 && (file == null || fetches.get() > 200)) {
                throw new GreenMetadataException("missing");
              }
              return fetches.get() == 1 ? bytes : Files.readAllBytes(file);
            });
    return List.of(reader.segments(), reader.timeline());
  }

  /** Repairs the CRC of sections that start a packet, or a fuzzer would never get past it. */
  private static byte[] resealed(byte[] stream) {
    ByteBuffer bytes = ByteBuffer.wrap(stream.clone());
    for (int at = 0; at + 188 <= stream.length; at += 188) {
      int end = at + 4 + (bytes.getShort(at + 6) & 0xFFF);
      if ((bytes.getInt(at) & 0x400030) == 0x400010
          && stream[at + 4] == 0
          && stream[at + 7] > 4
          && end + 4 <= at + 188) {
        int crc = -1;
        for (int bit = 8 * (at + 5); bit < 8 * end; bit++) {
          crc =
              (crc << 1) ^ (((crc >>> 31) ^ ((stream[bit / 8] >> (7 - bit % 8)) & 1)) * 0x04C11DB7);
        }
        bytes.putInt(end, crc);
      }
    }
    return bytes.array();
  }
}
