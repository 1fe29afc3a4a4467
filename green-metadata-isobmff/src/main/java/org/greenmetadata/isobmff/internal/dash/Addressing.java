package org.greenmetadata.isobmff.internal.dash;

import java.util.Arrays;
import java.util.Optional;
import org.w3c.dom.Element;

/** The three ways in which a DASH manifest says where a representation's segments are. */
enum Addressing {
  /** A pattern that gives each segment's file name. */
  TEMPLATE("SegmentTemplate"),

  /** A file name or a byte range for each segment. */
  LIST("SegmentList"),

  /** One file, whose own index ({@code sidx}) lists its subsegments. */
  BASE("SegmentBase");

  /** The name of the XML element that describes the segments in this way. */
  final String elementName;

  Addressing(String elementName) {
    this.elementName = elementName;
  }

  /** Returns the addressing that a Period, AdaptationSet or Representation element itself has. */
  static Optional<Addressing> declaredIn(Element scope) {
    return Arrays.stream(values())
        .filter(addressing -> !Xml.children(scope, addressing.elementName).isEmpty())
        .findFirst();
  }
}
