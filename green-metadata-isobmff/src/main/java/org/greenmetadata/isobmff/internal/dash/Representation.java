package org.greenmetadata.isobmff.internal.dash;

import java.net.URI;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.internal.Limits;
import org.greenmetadata.internal.LongList;
import org.greenmetadata.internal.Text;
import org.greenmetadata.internal.Ticks;
import org.greenmetadata.isobmff.internal.presentation.FileRange;
import org.w3c.dom.Element;

/**
 * A Representation element of a DASH manifest: one encoding of a video, a sound or a metadata
 * track. It gives the attributes that the element has or inherits, and the addresses and times of
 * its segments.
 */
public final class Representation {
  private static final Pattern FIELD = Pattern.compile("\\$(\\w*)(?:%0(\\d{1,2})d)?\\$");
  private static final Pattern RATE = Pattern.compile("([1-9]\\d{0,8})(?:/([1-9]\\d{0,8}))?");
  private static final Pattern RANGE = Pattern.compile("(\\d{1,18})-(\\d{0,18})");

  /** PQ and HLG, by their numbers in ISO/IEC 23091-2. */
  private static final Set<String> HDR_TRANSFERS = Set.of("16", "18");

  /** A file, or the part of it from {@code start} up to {@code end}. */
  record Resource(URI uri, long start, long end) {
    static Resource whole(URI uri) {
      return new Resource(uri, 0, FileRange.FILE_END);
    }

    boolean isWholeFile() {
      return start == 0 && end == FileRange.FILE_END;
    }
  }

  final Element element;

  /** The Representation, AdaptationSet and Period elements, in the order of inheritance. */
  private final List<Element> scopes;

  private final URI base;
  private final long periodNanos;
  private final Addressing addressing;

  /** The SegmentTemplate, SegmentList or SegmentBase elements of the scopes, innermost first. */
  private final List<Element> addressingElements = new ArrayList<>();

  Representation(List<Element> scopes, URI base, long periodNanos) {
    this.element = scopes.get(0);
    this.scopes = scopes;
    this.base = base;
    this.periodNanos = periodNanos;
    this.addressing =
        scopes.stream()
            .map(Addressing::declaredIn)
            .filter(Optional::isPresent)
            .map(Optional::get)
            .findFirst()
            .orElse(Addressing.BASE);
    scopes.forEach(scope -> addressingElements.addAll(Xml.children(scope, addressing.elementName)));
  }

  public String id() {
    return element.getAttribute("id");
  }

  /** Returns an attribute of the representation or else of its adaptation set, or "". */
  String attribute(String name) {
    return Xml.inherited(scopes.subList(0, 2), name);
  }

  public long bandwidth() throws GreenMetadataException {
    return Xml.number(List.of(element), "bandwidth", 0, 0);
  }

  /** Returns whether this metadata track names a video in its {@code associationId}. */
  public boolean describes(Representation video) {
    return Arrays.asList(attribute("associationId").split("\\s+", -1)).contains(video.id());
  }

  /** Returns whether this is a video to watch, and not a trick-mode track or thumbnails. */
  boolean isVideo() {
    boolean auxiliary =
        attribute("contentType").equalsIgnoreCase("image")
            || properties("EssentialProperty")
                .anyMatch(
                    p ->
                        p.getAttribute("schemeIdUri")
                            .matches("(?s).*(trickmode|thumbnail_tile).*"));
    return !auxiliary
        && (attribute("mimeType").toLowerCase(Locale.ROOT).startsWith("video/")
            || attribute("contentType").equalsIgnoreCase("video"));
  }

  boolean isProtected() {
    return properties("ContentProtection").findAny().isPresent();
  }

  /** Returns whether this only enhances another video, as LCEVC and scalable layers do. */
  boolean isDependent() {
    return !attribute("dependencyId").isEmpty() || attribute("codecs").startsWith("lvc1");
  }

  /** Returns the pixels of a frame, by the manifest. */
  long pixelsPerFrame() throws GreenMetadataException {
    List<Element> own = scopes.subList(0, 2);
    return Math.min(Limits.MAX_SIDE, Xml.number(own, "width", 1, 1))
        * Math.min(Limits.MAX_SIDE, Xml.number(own, "height", 1, 1));
  }

  /** Returns the manifest's frames per second, or 25 if it gives none. */
  double frameRate() {
    Matcher rate = RATE.matcher(attribute("frameRate"));
    return rate.matches()
        ? Double.parseDouble(rate.group(1))
            / Double.parseDouble(rate.group(2) == null ? "1" : rate.group(2))
        : 25;
  }

  /** Returns whether the manifest says PQ or HLG, or Dolby Vision without an SDR base layer. */
  boolean isSignalledHdr() {
    return attribute("codecs").matches("(?s)(dvh[1e]\\.(05|20)|dav1).*")
        || Stream.concat(properties("EssentialProperty"), properties("SupplementalProperty"))
            .anyMatch(
                p ->
                    p.getAttribute("schemeIdUri").endsWith(":TransferCharacteristics")
                        && HDR_TRANSFERS.contains(p.getAttribute("value").trim()));
  }

  private Stream<Element> properties(String name) {
    return scopes.stream().flatMap(scope -> Xml.children(scope, name).stream());
  }

  /** Returns whether all segments are in one file, whose own index lists them. */
  boolean isSingleFile() {
    return addressing == Addressing.BASE;
  }

  /**
   * Returns whether the number of segments comes from a rounded duration, so that the last segment
   * may not exist.
   */
  boolean mayEndEarly() {
    return addressing == Addressing.TEMPLATE && child("SegmentTimeline").isEmpty();
  }

  long timescale() throws GreenMetadataException {
    return Math.min(0xFFFF_FFFFL, Xml.number(addressingElements, "timescale", 1, 1));
  }

  /** Returns the media time at which the period starts, in nanoseconds. */
  public long offsetNanos() throws GreenMetadataException {
    return Ticks.rescale(offset(), timescale(), Manifest.NANOS);
  }

  /** Returns the initialization segment, unless it is simply the start of a single file. */
  Optional<Resource> initialization() throws GreenMetadataException {
    String template = Xml.inherited(addressingElements, "initialization");
    if (!template.isEmpty()) {
      return Optional.of(Resource.whole(Manifest.resolve(base, expand(template, 0, 0))));
    }
    List<Element> elements = child("Initialization");
    boolean ownFile =
        !elements.isEmpty() && (!isSingleFile() || elements.get(0).hasAttribute("sourceURL"));
    return ownFile
        ? Optional.of(resource(elements.get(0), "sourceURL", "range"))
        : Optional.empty();
  }

  /** Returns each segment's nominal start, in {@link #timescale} ticks of media time. */
  long[] segmentTimes() throws GreenMetadataException {
    List<Element> timeline = child("SegmentTimeline");
    int listed = child("SegmentURL").size();
    long end =
        periodNanos == Manifest.UNKNOWN
            ? Manifest.UNKNOWN
            : offset() + Ticks.rescale(periodNanos, Manifest.NANOS, timescale());
    LongList times = new LongList();
    long duration = Xml.number(addressingElements, "duration", 0, 1);
    if (!timeline.isEmpty()) {
      List<Element> entries = Xml.children(timeline.get(0), "S");
      long time = 0;
      for (int i = 0; i < entries.size(); i++) {
        List<Element> entry = entries.subList(i, i + 1);
        time = Xml.number(entry, "t", time, Long.MIN_VALUE);
        long length = Xml.number(entry, "d", 1, 1);
        long repeats = Xml.number(entry, "r", 0, -1);
        long until =
            i + 1 < entries.size() ? Xml.number(entries.subList(i + 1, i + 2), "t", end, 0) : end;
        time =
            addRun(
                times, time, length, repeats >= 0 ? repeats + 1 : countUpTo(time, length, until));
      }
    } else if (addressing == Addressing.LIST) {
      addRun(times, offset(), duration, listed);
    } else {
      addRun(
          times,
          offset(),
          duration,
          duration == 0 || isSingleFile() ? 1 : countUpTo(offset(), duration, end));
    }
    return addressing == Addressing.LIST
        ? Arrays.copyOf(times.toArray(), Math.min(listed, times.size()))
        : times.toArray();
  }

  /** Returns the media segments in order. A single file counts as one. */
  List<Resource> segments() throws GreenMetadataException {
    long[] times = segmentTimes();
    List<Element> urls = child("SegmentURL");
    long first = Xml.number(addressingElements, "startNumber", 1, 0);
    String media = Xml.inherited(addressingElements, "media");
    if (times.length == 0 || (addressing == Addressing.TEMPLATE && media.isEmpty())) {
      throw new GreenMetadataException(
          "the representation " + Text.quote(id()) + " has no segments");
    }
    List<Resource> segments = new ArrayList<>();
    for (int i = 0;
        i < times.length
            && first + i <= Xml.number(addressingElements, "endNumber", Long.MAX_VALUE, first);
        i++) {
      segments.add(
          addressing == Addressing.LIST
              ? resource(urls.get(i), "media", "mediaRange")
              : Resource.whole(
                  isSingleFile()
                      ? base
                      : Manifest.resolve(base, expand(media, first + i, times[i]))));
    }
    for (Element scope : addressingElements) {
      Manifest.requireLocal(scope);
    }
    return segments;
  }

  /** Returns the initialization segment, if there is one, and then the media segments. */
  List<Resource> resources() throws GreenMetadataException {
    List<Resource> resources = new ArrayList<>();
    initialization().ifPresent(resources::add);
    resources.addAll(segments());
    return resources;
  }

  /** Returns whether a SegmentList gives the segments, so that they may be byte ranges. */
  boolean hasSegmentList() {
    return addressing == Addressing.LIST;
  }

  /** Returns the addresses of the initialization segment, the media and separate indexes. */
  List<URI> addresses() throws GreenMetadataException {
    List<URI> addresses = new ArrayList<>();
    resources().forEach(resource -> addresses.add(resource.uri()));
    for (String name : List.of("RepresentationIndex", "BitstreamSwitching", "SegmentURL")) {
      for (Element url : child(name)) {
        addresses.add(
            Manifest.resolve(
                base, url.getAttribute(name.equals("SegmentURL") ? "index" : "sourceURL")));
      }
    }
    String index = Xml.inherited(addressingElements, "index");
    long[] times = index.isEmpty() ? new long[0] : segmentTimes();
    for (int i = 0; i < times.length; i++) {
      addresses.add(
          Manifest.resolve(
              base,
              expand(index, Xml.number(addressingElements, "startNumber", 1, 0) + i, times[i])));
    }
    return addresses;
  }

  /** Returns the media time at which the period starts, in {@link #timescale} ticks. */
  private long offset() throws GreenMetadataException {
    return Xml.number(addressingElements, "presentationTimeOffset", 0, 0);
  }

  /** Returns the children of this name from the innermost addressing element that has any. */
  private List<Element> child(String name) {
    return addressingElements.stream()
        .map(scope -> Xml.children(scope, name))
        .filter(found -> !found.isEmpty())
        .findFirst()
        .orElse(List.of());
  }

  /** Returns how many segments of one length it takes to reach from a start to an end. */
  private static long countUpTo(long start, long length, long end) throws GreenMetadataException {
    if (end == Manifest.UNKNOWN) {
      throw new GreenMetadataException(
          "the manifest gives no duration, so its segments cannot be counted");
    }
    return -Math.floorDiv(start - end, length);
  }

  /** Adds the starts of {@code count} segments of one length, and returns when the last ends. */
  private static long addRun(LongList times, long start, long length, long count)
      throws GreenMetadataException {
    if (count > Limits.MAX_SEGMENTS - times.size()
        || Math.abs(start + (double) count * length) > 1e18) {
      throw new GreenMetadataException(
          "a representation has more than "
              + Limits.MAX_SEGMENTS
              + " segments, or times out of range");
    }
    for (long i = 0; i < count; i++) {
      times.add(start + i * length);
    }
    return start + count * length;
  }

  private Resource resource(Element url, String addressName, String rangeName)
      throws GreenMetadataException {
    URI uri = Manifest.resolve(base, url.getAttribute(addressName));
    String text = url.getAttribute(rangeName).trim();
    Matcher range = RANGE.matcher(text);
    if (!text.isEmpty() && !range.matches()) {
      throw new GreenMetadataException(Text.quote(text) + " is not a byte range");
    }
    return text.isEmpty()
        ? Resource.whole(uri)
        : new Resource(
            uri,
            Long.parseLong(range.group(1)),
            range.group(2).isEmpty() ? FileRange.FILE_END : Long.parseLong(range.group(2)) + 1);
  }

  /** Fills in a segment template's fields, such as {@code $Number%05d$}. */
  private String expand(String template, long number, long time) throws GreenMetadataException {
    StringBuilder text = new StringBuilder();
    Matcher field = FIELD.matcher(template);
    int end = 0;
    for (; field.find() && text.length() <= Limits.MAX_ADDRESS; end = field.end()) {
      String value =
          switch (field.group(1)) {
            case "" -> "$";
            case "RepresentationID" -> id();
            case "Number" -> Long.toString(number);
            case "Time" -> Long.toString(time);
            case "Bandwidth" -> Long.toString(bandwidth());
            default ->
                throw new GreenMetadataException(
                    "the template field " + Text.quote(field.group()) + " is unknown");
          };
      text.append(template, end, field.start());
      for (int pad = field.group(2) == null ? 0 : Integer.parseInt(field.group(2)) - value.length();
          pad > 0;
          pad--) {
        text.append('0');
      }
      text.append(value);
    }
    if (text.append(template, end, template.length()).length() > Limits.MAX_ADDRESS) {
      throw new GreenMetadataException(
          "a segment's address has more than " + Limits.MAX_ADDRESS + " characters");
    }
    return text.toString();
  }
}
