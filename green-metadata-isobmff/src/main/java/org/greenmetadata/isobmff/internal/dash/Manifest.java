package org.greenmetadata.isobmff.internal.dash;

import java.io.IOException;
import java.math.BigDecimal;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.internal.Text;
import org.greenmetadata.internal.Uris;
import org.greenmetadata.isobmff.internal.boxes.GreenBoxes;
import org.greenmetadata.isobmff.internal.presentation.Run;
import org.w3c.dom.Document;
import org.w3c.dom.Element;

/** A parsed static DASH manifest (MPD): its periods, and their representations. */
public final class Manifest {
  /** The timescale of the periods' times: nanoseconds in a second. */
  public static final long NANOS = Run.NANOS;

  /** Stands for a time or a duration that the manifest does not give. */
  public static final long UNKNOWN = -1;

  private static final Pattern DURATION =
      Pattern.compile(
          "P(?:0+Y)?(?:0+M)?(?:(\\d{1,4})D)?(?:T(?:(\\d{1,5})H)?(?:(\\d{1,7})M)?(?:(\\d{1,9}(?:\\.\\d{0,30})?)S)?)?");

  /**
   * A period of the presentation.
   *
   * @param start its presentation time in nanoseconds
   * @param duration its length in nanoseconds, or {@link #UNKNOWN}
   */
  public record Period(
      Element element, long start, long duration, List<Representation> representations) {
    public long end() {
      return duration == UNKNOWN ? Long.MAX_VALUE : start + duration;
    }

    public List<Representation> videos() {
      return representations.stream().filter(Representation::isVideo).collect(Collectors.toList());
    }

    public List<Representation> withCodec(String codec) {
      return representations.stream()
          .filter(r -> r.attribute("codecs").equals(codec))
          .collect(Collectors.toList());
    }
  }

  final Document document;
  final URI location;
  public final List<Period> periods = new ArrayList<>();

  /**
   * Parses a manifest, and works out when each period starts and ends.
   *
   * @param location the manifest's address, which its relative addresses are resolved against
   * @throws GreenMetadataException if it is damaged or dynamic, or includes a remote element
   */
  public Manifest(byte[] bytes, URI location) throws IOException {
    this.document = Xml.parse(bytes);
    this.location = location;
    Element mpd = document.getDocumentElement();
    if (!"MPD".equals(mpd.getLocalName())) {
      throw new GreenMetadataException(
          "not a DASH manifest: its root is " + Text.quote(mpd.getTagName()) + ", not 'MPD'");
    }
    if (mpd.getAttribute("type").trim().equalsIgnoreCase("dynamic")) {
      throw new GreenMetadataException(
          "a dynamic (live) manifest is not supported, only a static one");
    }
    List<Element> elements = Xml.children(mpd, "Period");
    long end = 0;
    for (int i = 0; i < elements.size(); i++) {
      Element element = requireLocal(elements.get(i));
      long start = duration(element, "start", end);
      long next =
          i + 1 < elements.size()
              ? duration(elements.get(i + 1), "start", UNKNOWN)
              : duration(mpd, "mediaPresentationDuration", UNKNOWN);
      long duration =
          duration(element, "duration", next == UNKNOWN ? UNKNOWN : Math.max(0, next - start));
      if (start == UNKNOWN
          || start > Long.MAX_VALUE / 4
          || (i > 0 && start < periods.get(i - 1).start())) {
        throw new GreenMetadataException(
            "period " + (i + 1) + " has no start that follows the one before");
      }
      List<Representation> representations = new ArrayList<>();
      for (Element set : Xml.children(element, "AdaptationSet")) {
        for (Element representation : Xml.children(requireLocal(set), "Representation")) {
          representations.add(
              new Representation(
                  List.of(representation, set, element), baseOf(representation), duration));
        }
      }
      periods.add(new Period(element, start, duration, representations));
      end = duration == UNKNOWN ? UNKNOWN : start + duration;
    }
  }

  /** Returns whether any period lists a {@code dfce} track. */
  public boolean hasDisplayTrack() {
    return periods.stream()
        .anyMatch(period -> !period.withCodec(GreenBoxes.SAMPLE_ENTRY).isEmpty());
  }

  /** Returns the address that an element's relative addresses are resolved against. */
  URI baseOf(Element element) throws GreenMetadataException {
    URI base = element.getParentNode() instanceof Element parent ? baseOf(parent) : location;
    List<Element> own = Xml.children(element, "BaseURL");
    return own.isEmpty() ? base : resolve(base, own.get(0).getTextContent());
  }

  static URI resolve(URI base, String reference) throws GreenMetadataException {
    try {
      return Uris.resolve(base, Uris.parseLeniently(reference));
    } catch (URISyntaxException e) {
      throw new GreenMetadataException(
          Text.quote(Uris.withoutSecrets(reference)) + " is not a valid address");
    }
  }

  /** Returns the element, and refuses one whose content is in another file (xlink). */
  static Element requireLocal(Element element) throws GreenMetadataException {
    if (element.hasAttributeNS("http://www.w3.org/1999/xlink", "href")) {
      throw new GreenMetadataException(
          "a remote " + element.getLocalName() + " (xlink) is not supported");
    }
    return element;
  }

  /** Parses an xs:duration attribute into nanoseconds, or returns {@code otherwise} without one. */
  private static long duration(Element element, String name, long otherwise)
      throws GreenMetadataException {
    String text = element.getAttribute(name).trim();
    if (text.isEmpty()) {
      return otherwise;
    }
    Matcher parts = DURATION.matcher(text);
    if (!parts.matches()) {
      throw new GreenMetadataException(
          "the attribute "
              + name
              + " must be a duration such as PT1M2.5S, not "
              + Text.quote(text));
    }
    BigDecimal seconds = BigDecimal.ZERO;
    long[] units = {86_400, 3600, 60, 1};
    for (int i = 0; i < units.length; i++) {
      seconds =
          seconds.add(
              new BigDecimal(parts.group(i + 1) == null ? "0" : parts.group(i + 1))
                  .multiply(BigDecimal.valueOf(units[i])));
    }
    return seconds.movePointRight(9).longValue();
  }
}
