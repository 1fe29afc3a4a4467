package org.greenmetadata.isobmff.internal.dash;

import java.net.URI;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.isobmff.internal.boxes.GreenBoxes;
import org.greenmetadata.isobmff.internal.dash.Manifest.Period;
import org.greenmetadata.isobmff.internal.dash.PeriodTracks.PlannedTrack;
import org.greenmetadata.isobmff.internal.dash.SegmentFolder.Placement;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Element;
import org.w3c.dom.Node;

/**
 * Edits a parsed DASH manifest: replaces its metadata tracks, and keeps its relative addresses
 * right in the folder that it is written to.
 */
final class ManifestEditor {
  private final Manifest manifest;
  private final Path folder;
  private final Folders folders;

  /**
   * Prepares to edit a manifest.
   *
   * @param folder the folder that the manifest will be written to
   * @param folders maps addresses on a server to the local folders that hold their files
   */
  ManifestEditor(Manifest manifest, Path folder, Folders folders) {
    this.folders = folders;
    this.manifest = manifest;
    this.folder = folder;
  }

  /**
   * Returns the folder in which the tracks' {@code green-*} folder is created. This is the new
   * manifest's folder, unless the media's address on a server is mapped to a local folder.
   */
  Path trackFolderParent() throws GreenMetadataException {
    URI mapped = mappedBase();
    return mapped == null ? folder : folders.pathOf(mapped);
  }

  /** Returns the first of the periods' base addresses that is mapped to a local folder, or null. */
  private @Nullable URI mappedBase() throws GreenMetadataException {
    for (Period period : manifest.periods) {
      if (folders.isMapped(baseOf(period))) {
        return baseOf(period);
      }
    }
    return null;
  }

  private URI baseOf(Period period) throws GreenMetadataException {
    return manifest.baseOf(period.element()).resolve(".");
  }

  /** Removes the adaptation sets of all metadata tracks, and returns whether there were any. */
  boolean removeMetadata() {
    Set<Element> sets = new LinkedHashSet<>();
    for (Period period : manifest.periods) {
      for (String codec :
          List.of(GreenBoxes.SAMPLE_ENTRY, Indications.DISPLAY, Indications.DECODER)) {
        period
            .withCodec(codec)
            .forEach(representation -> sets.add((Element) representation.element.getParentNode()));
      }
    }
    sets.forEach(Xml::remove);
    return !sets.isEmpty();
  }

  /**
   * Lists a track in a new AdaptationSet after the period's others.
   *
   * @param trackFolder the name of the folder in {@link #trackFolderParent} that holds the track's
   *     files
   */
  void addTrack(Period period, PlannedTrack track, String trackFolder, Placement placement)
      throws GreenMetadataException {
    List<Element> sets = Xml.children(period.element(), "AdaptationSet");
    long id =
        sets.stream()
                .map(set -> set.getAttribute("id"))
                .filter(text -> text.matches("\\d{1,10}"))
                .mapToLong(Long::parseLong)
                .max()
                .orElse(sets.size())
            + 1;
    Element set =
        Xml.insert(
            period.element(),
            nextElement(sets.get(sets.size() - 1)),
            "AdaptationSet",
            "id",
            id,
            "mimeType",
            "application/mp4",
            "codecs",
            track.data().entryType,
            "subsegmentAlignment",
            true,
            "subsegmentStartsWithSAP",
            1,
            "startWithSAP",
            1);
    Element representation =
        Xml.insert(
            set,
            null,
            "Representation",
            "id",
            "green-" + track.name(),
            "bandwidth",
            placement.bitsPerSecond(),
            "codecs",
            track.data().entryType,
            "associationType",
            "cdsc",
            "associationId",
            track.describes().stream()
                .map(video -> video.representation.id())
                .collect(Collectors.joining(" ")));
    // The period's BaseURL may lead away from the folder with the tracks' segments.
    URI mapped = mappedBase();
    String toParent =
        mapped == null
            ? relative(folders.pathOf(baseOf(period)), folder)
            : mapped.equals(baseOf(period)) ? "" : mapped.toString();
    addAddressing(
        period, representation, track.alignedWith(), toParent + trackFolder + "/", placement);
  }

  /**
   * Says where a track's initialization segment, index and media segment are.
   *
   * @param prefix the address of the track's folder from the period's base, ending in a slash
   */
  private static void addAddressing(
      Period period, Element representation, DashVideo video, String prefix, Placement placement)
      throws GreenMetadataException {
    Addressing addressing = placement.addressing();
    if (addressing != Addressing.TEMPLATE) {
      Xml.insert(representation, null, "BaseURL").setTextContent(prefix + placement.media().file());
    }
    Element segments =
        Xml.insert(
            representation,
            null,
            addressing.elementName,
            "timescale",
            video.timescale,
            "presentationTimeOffset",
            video.ticks(video.representation.offsetNanos()));
    if (addressing == Addressing.TEMPLATE) {
      String escaped = prefix.replace("$", "$$");
      segments.setAttribute("initialization", escaped + placement.initialization().file());
      segments.setAttribute("media", escaped + placement.media().file());
    } else {
      Xml.insert(segments, null, "Initialization", "range", placement.initialization().range());
    }
    if (addressing != Addressing.BASE) {
      long[] boundaries = video.boundaries();
      long duration = boundaries[boundaries.length - 1] - boundaries[0];
      Element timeline = Xml.insert(segments, null, "SegmentTimeline");
      Xml.insert(timeline, null, "S", "t", boundaries[0], "d", duration);
      List<Element> inherited = Xml.children(period.element(), addressing.elementName);
      for (String number : List.of("startNumber", "endNumber")) {
        // The period's own numbers would be inherited, and fit the video's segments only.
        if (!Xml.inherited(inherited, number).isEmpty()) {
          segments.setAttribute(number, "1");
        }
      }
    }
    Element indexed =
        addressing == Addressing.LIST
            ? Xml.insert(segments, null, "SegmentURL", "mediaRange", placement.media().range())
            : segments;
    indexed.setAttribute("indexRange", placement.index().range());
  }

  /**
   * Makes the manifest's top BaseURL lead from the new folder back to the media. Call this last,
   * because it changes what relative addresses mean.
   */
  void relocate() throws GreenMetadataException {
    Element mpd = manifest.document.getDocumentElement();
    String toOldFolder = relative(folder, Folders.NONE.pathOf(manifest.location.resolve(".")));
    List<Element> bases = Xml.children(mpd, "BaseURL");
    if (!toOldFolder.isEmpty() && bases.isEmpty()) {
      List<Element> information = Xml.children(mpd, "ProgramInformation");
      Xml.insert(
              mpd,
              nextElement(
                  information.isEmpty()
                      ? mpd.getFirstChild()
                      : information.get(information.size() - 1),
                  information.isEmpty()),
              "BaseURL")
          .setTextContent(toOldFolder);
    }
    for (Element base : toOldFolder.isEmpty() ? List.<Element>of() : bases) {
      String address = base.getTextContent().trim();
      if (!address.matches("(?s)(/|\\w[\\w+.-]*:).*")) {
        base.setTextContent(toOldFolder + address);
      }
    }
  }

  /** Returns the next sibling that is an element, or null. */
  private static @Nullable Node nextElement(Node node) {
    return nextElement(node, false);
  }

  private static @Nullable Node nextElement(Node node, boolean orItself) {
    Node next = orItself ? node : node.getNextSibling();
    while (next != null && !(next instanceof Element)) {
      next = next.getNextSibling();
    }
    return next;
  }

  /** Returns the address of one folder from another: empty, or ending in a slash. */
  private static String relative(Path from, Path to) throws GreenMetadataException {
    try {
      StringBuilder address = new StringBuilder();
      for (Path name : from.relativize(to)) {
        address.append(
            name.toString().isEmpty()
                ? ""
                : URLEncoder.encode(name.toString(), "UTF-8").replace("+", "%20") + "/");
      }
      return address.toString();
    } catch (IllegalArgumentException | java.io.UnsupportedEncodingException e) {
      throw new GreenMetadataException("there is no relative path from " + from + " to " + to);
    }
  }
}
