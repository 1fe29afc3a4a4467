package org.greenmetadata.isobmff.internal.reading;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.internal.Text;
import org.greenmetadata.isobmff.internal.boxes.Box;
import org.greenmetadata.isobmff.internal.boxes.Fields;
import org.jspecify.annotations.Nullable;

/**
 * Derives the RFC 6381 codec names that HLS and DASH manifests need, such as {@code avc1.64001f},
 * from an MP4's codec configuration boxes.
 */
public final class CodecNames {
  // The size of the fields in a sample entry, before its child boxes.
  private static final int VISUAL_ENTRY_FIELD_BYTES = 78;
  private static final int AUDIO_ENTRY_FIELD_BYTES = 28;

  /** The objectTypeIndication of MPEG-4 audio, whose name also has the audio object type. */
  private static final int MPEG4_AUDIO = 0x40;

  private CodecNames() {}

  /** Returns the names for a movie's video and audio tracks, or empty if any codec is unknown. */
  public static Optional<List<String>> of(Movie movie) throws IOException {
    List<String> names = new ArrayList<>();
    for (Track track : movie.tracks()) {
      if (track.entry != null && (track.isVideo() || track.isSound())) {
        String name =
            nameOf(
                track.entry, track.isVideo() ? VISUAL_ENTRY_FIELD_BYTES : AUDIO_ENTRY_FIELD_BYTES);
        if (name == null) {
          return Optional.empty();
        }
        names.add(name);
      }
    }
    return Optional.of(names);
  }

  /** Formats profile_idc, the constraint flags and level_idc of an avcC box. */
  private static String avc(String entryType, byte[] bytes, int at) {
    return Text.format("%s.%02x%02x%02x", entryType, bytes[at], bytes[at + 1], bytes[at + 2]);
  }

  /** Formats the 12 bytes of general profile, tier and level of an hvcC box. */
  private static String hevc(String entryType, byte[] bytes, int at) {
    StringBuilder name =
        new StringBuilder(
            Text.format(
                "%s.%s%d.%X.%s%d",
                entryType,
                List.of("", "A", "B", "C").get((bytes[at] >> 6) & 3),
                bytes[at] & 0x1F,
                Integer.reverse(ByteBuffer.wrap(bytes).getInt(at + 1)),
                (bytes[at] & 0x20) == 0 ? "L" : "H",
                bytes[at + 11] & 0xFF));
    for (int constraints = at + 5; constraints < at + 11; constraints++) {
      name.append(Text.format(".%02X", bytes[constraints]));
    }
    return name.toString().replaceFirst("(\\.00)+$", "");
  }

  private static @Nullable String nameOf(Box entry, int fieldBytes) throws IOException {
    if (fieldBytes == AUDIO_ENTRY_FIELD_BYTES
        && entry.fields().skip("data_reference_index", 8).unsigned(2) != 0) {
      // Versions 1 and 2 of QuickTime's sound entry have more fields, which are not parsed.
      return null;
    }
    Map<String, Box> boxes = new HashMap<>();
    entry.childrenAfter(fieldBytes).forEach(box -> boxes.put(box.type, box));
    // An encrypted entry keeps its real type in its protection scheme.
    Box protection = boxes.get("sinf");
    String type =
        protection == null
            ? entry.type
            : new String(protection.require("frma").fields().bytes, StandardCharsets.ISO_8859_1);
    return switch (type) {
      case "avc1", "avc3" ->
          avc(type, fields(entry, boxes, "avcC").skip("its profile", 4).bytes, 1);
      case "hvc1", "hev1" ->
          hevc(type, fields(entry, boxes, "hvcC").skip("its profile", 13).bytes, 1);
      case "av01" -> av1(fields(entry, boxes, "av1C").skip("its profile", 3).bytes);
      case "vp09" -> {
        Fields vpcC = fields(entry, boxes, "vpcC").full();
        yield Text.format(
            "vp09.%02d.%02d.%02d", vpcC.unsigned(1), vpcC.unsigned(1), vpcC.unsigned(1) >> 4);
      }
      case "mp4a" -> mpeg4Audio(fields(entry, boxes, "esds").full());
      case "ac-3", "ec-3", "Opus", "fLaC", "alac" -> type;
      default -> null;
    };
  }

  private static Fields fields(Box entry, Map<String, Box> boxes, String type) throws IOException {
    Box box = boxes.get(type);
    if (box == null) {
      throw entry.damaged("lacks " + type);
    }
    return box.fields();
  }

  private static String av1(byte[] av1C) {
    boolean highTier = (av1C[2] & 0x80) != 0;
    int bitDepth = (av1C[2] & 0x40) == 0 ? 8 : (av1C[2] & 0x20) == 0 ? 10 : 12;
    return Text.format(
        "av01.%d.%02d%s.%02d", (av1C[1] >> 5) & 7, av1C[1] & 0x1F, highTier ? "H" : "M", bitDepth);
  }

  private static @Nullable String mpeg4Audio(Fields esds) throws GreenMetadataException {
    if (enterDescriptor(esds).skip("ES_ID", 2).unsigned(1) >= 0x20) {
      // These flags announce a dependency, a URL or a clock stream, which no packager writes.
      return null;
    }
    long objectType = enterDescriptor(esds).unsigned(1);
    if (objectType != MPEG4_AUDIO) {
      return Text.format("mp4a.%02X", objectType);
    }
    long config = enterDescriptor(esds.skip("streamType to avgBitrate", 12)).unsigned(2);
    long audioObjectType = config >> 11;
    return "mp4a.40." + (audioObjectType == 31 ? 32 + ((config >> 5) & 0x3F) : audioObjectType);
  }

  /**
   * Skips an MPEG-4 descriptor's tag and size. The size continues while a byte's top bit is set.
   */
  private static Fields enterDescriptor(Fields esds) throws GreenMetadataException {
    esds.skip("a descriptor's tag", 1);
    for (long size = 0x80; size >= 0x80; ) {
      size = esds.unsigned(1);
    }
    return esds;
  }
}
