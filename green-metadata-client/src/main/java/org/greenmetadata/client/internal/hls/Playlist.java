package org.greenmetadata.client.internal.hls;

import java.io.BufferedReader;
import java.io.StringReader;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.internal.Limits;
import org.greenmetadata.internal.Text;
import org.greenmetadata.isobmff.internal.presentation.Run;
import org.jspecify.annotations.Nullable;

/**
 * An HLS master or media playlist (RFC 8216): its unchanged lines, and the files that they name.
 */
public final class Playlist {
  /** The {@link Resource#length} of a resource that is a whole file, and not a byte range. */
  public static final long WHOLE = -1;

  private static final Pattern RANGE = Pattern.compile("(\\d{1,15})(?:\\s*@\\s*(\\d{1,15}))?");
  private static final Pattern DURATION =
      Pattern.compile("(\\d{1,6}(?:\\.\\d{0,30})?)\\s*(?:,.*)?", Pattern.DOTALL);
  private static final Pattern VARIABLE = Pattern.compile("\\{\\$([\\w-]++)\\}");
  private static final List<String> ADDRESS_ATTRIBUTES =
      List.of("URI", "X-ASSET-URI", "X-ASSET-LIST", "X-URI", "SERVER-URI");
  private static final long MAX_NANOS = 1_000_000 * Run.NANOS;

  /**
   * A file or a byte range of it.
   *
   * @param length in bytes, or {@link #WHOLE} for the whole file
   * @param rangeLine the index of the line that gives the range, or -1
   */
  public record Resource(String address, long start, long length, int rangeLine) {}

  /**
   * A media segment, with its initialization section as {@code map}. The file of one that is marked
   * as a gap need not exist.
   */
  public record Segment(
      Resource resource,
      @Nullable Resource map,
      long nanos,
      boolean discontinuity,
      boolean encrypted,
      boolean gap) {}

  /** A tag with an address, which for a variant stream is on a line of its own. */
  public record Reference(int line, String tag, String address) {}

  public final List<String> lines;
  public final List<Segment> segments = new ArrayList<>();
  public final List<Reference> references = new ArrayList<>();
  public final Map<String, String> variables = new HashMap<>();
  public boolean keyFramesOnly;
  public long mediaSequence;

  /** The target duration, or 0 if the playlist states none. */
  public long targetNanos;

  /** Whether no duration has a decimal point, as in versions 1 and 2, which round them. */
  public boolean wholeSeconds = true;

  private long discontinuitySequence;
  private long totalNanos;

  private final Map<String, String> inherited;
  private final String query;

  /** The number of the #EXTM3U line, for messages. Blank lines may stand before it. */
  private final int firstLineNumber;

  /** The index of the line that is being parsed. */
  private int line;

  // What the tags so far say about the next address. A number is -1 while its tag has not occurred.
  private int variantLine = -1;
  private int rangeLine = -1;
  private long segmentNanos = -1;
  private boolean discontinuity;
  private boolean encrypted;
  private boolean gap;
  private @Nullable Resource map;

  /** Parses a playlist on disk, which may import the variables that its master has defined. */
  public Playlist(byte[] bytes, Map<String, String> inherited) throws GreenMetadataException {
    this(bytes, inherited, null);
  }

  /** Parses a playlist from a server, which may also take variables from its address's query. */
  public Playlist(byte[] bytes, Map<String, String> inherited, @Nullable String query)
      throws GreenMetadataException {
    this.inherited = inherited;
    this.query = query == null ? "" : query;
    if (bytes.length > Limits.MAX_MANIFEST_BYTES) {
      throw new GreenMetadataException(
          "a playlist may have at most " + (Limits.MAX_MANIFEST_BYTES >> 20) + " MiB");
    }
    String untrimmed = Text.decode(bytes);
    String text = untrimmed.replaceFirst("^\\s+", "");
    firstLineNumber =
        untrimmed.substring(0, untrimmed.length() - text.length()).split("\n", -1).length;
    if (!text.startsWith("#EXTM3U")) {
      throw new GreenMetadataException("not an HLS playlist: it does not start with #EXTM3U");
    }
    lines =
        new BufferedReader(new StringReader(text))
            .lines()
            .limit(Limits.MAX_PLAYLIST_LINES + 1L)
            .collect(Collectors.toList());
    if (lines.size() > Limits.MAX_PLAYLIST_LINES) {
      throw new GreenMetadataException(
          "a playlist may have at most " + Limits.MAX_PLAYLIST_LINES + " lines");
    }
    for (; line < lines.size(); line++) {
      String content = strip(lines.get(line).replace('\u00A0', ' '));
      if (content.indexOf('\uFFFD') >= 0) {
        throw error("it is not UTF-8");
      }
      if (content.startsWith("#EXT")) {
        tag(tagOf(content), content);
      } else if (!content.isEmpty() && !content.startsWith("#")) {
        address(expand(content));
      }
    }
    if (segmentNanos >= 0 || variantLine >= 0) {
      throw new GreenMetadataException("it is cut off: the last tag lacks its address");
    }
    if (isMaster() == !segments.isEmpty()) {
      throw new GreenMetadataException("it must list either segments or variant streams");
    }
  }

  /** Returns the name of the tag that a line starts with, such as {@code #EXTINF}. */
  public static String tagOf(String line) {
    return strip(line.split(":", 2)[0]);
  }

  /** Does what {@code String.strip} does, which Android 8 lacks. */
  static String strip(String text) {
    int start = 0;
    int end = text.length();
    while (start < end && Character.isWhitespace(text.charAt(start))) {
      start++;
    }
    while (end > start && Character.isWhitespace(text.charAt(end - 1))) {
      end--;
    }
    return text.substring(start, end);
  }

  /** Returns whether this is a master playlist, which lists variant streams and no segments. */
  public boolean isMaster() {
    return references.stream().anyMatch(reference -> reference.tag().equals("#EXT-X-STREAM-INF"));
  }

  /** Returns the discontinuity sequence number of a media playlist's first segment. */
  public long firstDiscontinuityNumber() {
    return discontinuitySequence + (segments.get(0).discontinuity() ? 1 : 0);
  }

  private void tag(String name, String content) throws GreenMetadataException {
    String value = strip(content.substring(content.indexOf(':') + 1));
    switch (name) {
      case "#EXTINF" -> segmentNanos = duration(value);
      case "#EXT-X-BYTERANGE" -> rangeLine = line;
      case "#EXT-X-DISCONTINUITY" -> discontinuity = true;
      case "#EXT-X-MEDIA-SEQUENCE" -> mediaSequence = numberOrZero(value, 18);
      case "#EXT-X-DISCONTINUITY-SEQUENCE" -> discontinuitySequence = numberOrZero(value, 18);
      case "#EXT-X-TARGETDURATION" -> targetNanos = numberOrZero(value, 6) * Run.NANOS;
      case "#EXT-X-GAP" -> gap = true;
      case "#EXT-X-I-FRAMES-ONLY" -> keyFramesOnly = true;
      case "#EXT-X-STREAM-INF" -> variantLine = line;
      case "#EXT-X-KEY" -> encrypted = !Attributes.get(content, "METHOD").equals("NONE");
      case "#EXT-X-DEFINE" -> define(content);
      case "#EXT-X-PART", "#EXT-X-SKIP" ->
          throw error("a live playlist with partial or skipped segments is not supported");
      case "#EXT-X-MAP" -> {
        String range = Attributes.get(content, "BYTERANGE");
        map =
            resource(expand(Attributes.get(content, "URI")), range, range.isEmpty() ? -1 : line, 0);
      }
      default -> {}
    }
    for (String attribute : name.equals("#EXTINF") ? List.<String>of() : ADDRESS_ATTRIBUTES) {
      String address = Attributes.get(content, attribute);
      // A data: URI holds a key's bytes itself, and names no file.
      if (!address.isEmpty() && !address.startsWith("data:")) {
        references.add(new Reference(line, name, expand(address)));
      }
    }
  }

  /**
   * Parses a sequence number or the target duration. The segments can be read without these, so a
   * malformed value counts as 0 and is no error.
   */
  private static long numberOrZero(String value, int maxDigits) {
    return value.length() <= maxDigits && value.matches("\\d+") ? Long.parseLong(value) : 0;
  }

  private void address(String address) throws GreenMetadataException {
    if (variantLine >= 0) {
      references.add(new Reference(variantLine, "#EXT-X-STREAM-INF", address));
      variantLine = -1;
      return;
    }
    if (segmentNanos < 0) {
      throw error(
          Text.quote(address.split("[?]", 2)[0])
              + " follows neither #EXTINF nor #EXT-X-STREAM-INF");
    }
    totalNanos += segmentNanos;
    if (segments.size() == Limits.MAX_SEGMENTS || totalNanos > MAX_NANOS) {
      throw error(
          "a playlist may have at most "
              + Limits.MAX_SEGMENTS
              + " segments, and last a million seconds");
    }
    Resource last = segments.isEmpty() ? null : segments.get(segments.size() - 1).resource();
    long defaultStart =
        last != null && last.address().equals(address) && last.length() != WHOLE
            ? last.start() + last.length()
            : last == null ? 0 : -1;
    String range =
        rangeLine < 0
            ? ""
            : strip(lines.get(rangeLine).substring(lines.get(rangeLine).indexOf(':') + 1));
    segments.add(
        new Segment(
            resource(address, range, rangeLine, defaultStart),
            map,
            segmentNanos,
            discontinuity,
            encrypted,
            gap));
    segmentNanos = -1;
    rangeLine = -1;
    discontinuity = false;
    gap = false;
  }

  /**
   * Returns the file or byte range at an address.
   *
   * @param atLine the index of the line that gives the range, or -1 for the whole file
   * @param defaultStart where a range without an offset starts; if negative, such a range is
   *     refused
   */
  private Resource resource(String address, String range, int atLine, long defaultStart)
      throws GreenMetadataException {
    if (atLine < 0) {
      return new Resource(address, 0, WHOLE, -1);
    }
    Matcher parts = RANGE.matcher(range);
    if (!parts.matches() || (parts.group(2) == null && defaultStart < 0)) {
      throw error(Text.quote(range) + " is not a byte range, or lacks its offset");
    }
    return new Resource(
        address,
        parts.group(2) == null ? defaultStart : Long.parseLong(parts.group(2)),
        Long.parseLong(parts.group(1)),
        atLine);
  }

  private long duration(String value) throws GreenMetadataException {
    Matcher parts = DURATION.matcher(value);
    if (!parts.matches()) {
      throw error(Text.quote(value) + " is not a duration in seconds");
    }
    wholeSeconds &= parts.group(1).indexOf('.') < 0;
    return new BigDecimal(parts.group(1)).movePointRight(9).longValue();
  }

  private void define(String content) {
    String imported = Attributes.get(content, "IMPORT");
    if (inherited.containsKey(imported)) {
      variables.put(imported, inherited.get(imported));
    } else if (!Attributes.get(content, "QUERYPARAM").isEmpty()) {
      String name = Attributes.get(content, "QUERYPARAM");
      Matcher parameter =
          Pattern.compile("(?:^|&)" + Pattern.quote(name) + "=([^&]*)").matcher(query);
      variables.put(name, parameter.find() ? parameter.group(1) : "");
    } else {
      variables.put(Attributes.get(content, "NAME"), Attributes.get(content, "VALUE"));
    }
  }

  /** Replaces the variables in an address with their values. */
  String expand(String address) throws GreenMetadataException {
    // Android 8 appends matches to a StringBuffer only.
    @SuppressWarnings("JdkObsolete")
    StringBuffer expanded = new StringBuffer();
    Matcher variable = VARIABLE.matcher(address);
    while (expanded.length() <= Limits.MAX_ADDRESS && variable.find()) {
      String value = variables.get(variable.group(1));
      if (value == null) {
        throw error("the variable " + Text.quote(variable.group(1)) + " is not defined");
      }
      variable.appendReplacement(expanded, Matcher.quoteReplacement(value));
    }
    if (variable.appendTail(expanded).length() > Limits.MAX_ADDRESS) {
      throw error("an address has more than " + Limits.MAX_ADDRESS + " characters");
    }
    return expanded.toString();
  }

  private GreenMetadataException error(String problem) {
    return new GreenMetadataException("line " + (line + firstLineNumber) + ": " + problem);
  }
}
