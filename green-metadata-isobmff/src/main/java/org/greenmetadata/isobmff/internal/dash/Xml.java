package org.greenmetadata.isobmff.internal.dash;

import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.transform.OutputKeys;
import javax.xml.transform.Transformer;
import javax.xml.transform.TransformerException;
import javax.xml.transform.TransformerFactory;
import javax.xml.transform.dom.DOMSource;
import javax.xml.transform.stream.StreamResult;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.internal.Limits;
import org.greenmetadata.internal.Text;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.helpers.DefaultHandler;

/** Reads, edits and writes a DASH manifest's XML. No entity or outside file is ever loaded. */
final class Xml {
  private static final Pattern ENCODING =
      Pattern.compile("<\\?xml[^>]{0,80}encoding\\s*=\\s*[\"']([A-Za-z][\\w.-]{0,40})[\"']");

  private Xml() {}

  static Document parse(byte[] bytes) throws IOException {
    if (bytes.length > Limits.MAX_MANIFEST_BYTES) {
      throw new GreenMetadataException(
          "a manifest may have at most " + (Limits.MAX_MANIFEST_BYTES >> 20) + " MiB");
    }
    String text = decode(bytes);
    // Entities need a DOCTYPE, and Android's parser has no switch to refuse one.
    if (text.contains("<!DOCTYPE")) {
      throw new GreenMetadataException(
          "a manifest with a DOCTYPE is refused, because it could load other files");
    }
    try {
      DocumentBuilderFactory factory = DocumentBuilderFactory.newInstance();
      factory.setNamespaceAware(true);
      DocumentBuilder builder = factory.newDocumentBuilder();
      builder.setErrorHandler(new DefaultHandler());
      Document document =
          builder.parse(new InputSource(new StringReader(text.replaceFirst("^\\s+", ""))));
      checkDepth(document, 0);
      return document;
    } catch (SAXParseException e) {
      throw new GreenMetadataException(
          "line " + e.getLineNumber() + ": not well-formed XML: " + e.getMessage());
    } catch (SAXException | ParserConfigurationException e) {
      throw new GreenMetadataException("not well-formed XML: " + e.getMessage());
    }
  }

  static byte[] toBytes(Document document) throws IOException {
    StringWriter text = new StringWriter().append("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    try {
      Transformer transformer = TransformerFactory.newInstance().newTransformer();
      transformer.setOutputProperty(OutputKeys.OMIT_XML_DECLARATION, "yes");
      for (Node node = document.getFirstChild(); node != null; node = node.getNextSibling()) {
        transformer.transform(new DOMSource(node), new StreamResult(text));
        text.append('\n');
      }
    } catch (TransformerException e) {
      throw new GreenMetadataException("the manifest cannot be written again: " + e.getMessage());
    }
    return text.toString().getBytes(StandardCharsets.UTF_8);
  }

  static List<Element> children(Element parent, String name) {
    List<Element> children = new ArrayList<>();
    for (Node node = parent.getFirstChild(); node != null; node = node.getNextSibling()) {
      if (node instanceof Element element && name.equals(element.getLocalName())) {
        children.add(element);
      }
    }
    return children;
  }

  /** Returns an attribute of the first of the elements that has it, or "". */
  static String inherited(List<Element> elements, String name) {
    return elements.stream()
        .map(element -> element.getAttribute(name).trim())
        .filter(value -> !value.isEmpty())
        .findFirst()
        .orElse("");
  }

  /**
   * Returns an {@link #inherited} whole number of at least {@code min}, or {@code otherwise} if no
   * element has the attribute.
   */
  static long number(List<Element> elements, String name, long otherwise, long min)
      throws GreenMetadataException {
    String text = inherited(elements, name);
    if (!text.isEmpty() && (!text.matches("-?[0-9]{1,18}") || Long.parseLong(text) < min)) {
      throw new GreenMetadataException(
          "the attribute "
              + name
              + " must be a whole number of at least "
              + min
              + ", not "
              + Text.quote(text));
    }
    return text.isEmpty() ? otherwise : Long.parseLong(text);
  }

  /**
   * Adds an element on an indented line of its own.
   *
   * @param before the child to insert in front of, or null to add the element last
   * @param attributes names and values in turn
   */
  static Element insert(Element parent, @Nullable Node before, String name, Object... attributes) {
    Document document = parent.getOwnerDocument();
    Element element =
        document.createElementNS(
            parent.getNamespaceURI(),
            parent.getPrefix() == null ? name : parent.getPrefix() + ":" + name);
    for (int i = 0; i < attributes.length; i += 2) {
      element.setAttribute(attributes[i].toString(), attributes[i + 1].toString());
    }
    StringBuilder indent = new StringBuilder("\n");
    for (Node up = parent.getParentNode(); up instanceof Element; up = up.getParentNode()) {
      indent.append("  ");
    }
    if (!parent.hasChildNodes()) {
      parent.appendChild(document.createTextNode(indent.toString()));
    }
    Node space = before == null ? parent.getLastChild() : before.getPreviousSibling();
    Node place = isSpace(space) ? space : before;
    parent.insertBefore(document.createTextNode(indent + "  "), place);
    parent.insertBefore(element, place);
    return element;
  }

  /** Removes an element with the line break and the indent in front of it. */
  static void remove(Element element) {
    if (isSpace(element.getPreviousSibling())) {
      element.getParentNode().removeChild(element.getPreviousSibling());
    }
    element.getParentNode().removeChild(element);
  }

  private static boolean isSpace(@Nullable Node node) {
    return node != null
        && node.getNodeType() == Node.TEXT_NODE
        && node.getNodeValue().trim().isEmpty();
  }

  /**
   * Decodes the file's text. A byte-order mark outranks the declared encoding, because an editor
   * that converts a file leaves the declaration as it was.
   */
  private static String decode(byte[] bytes) throws GreenMetadataException {
    Matcher declared =
        ENCODING.matcher(
            new String(bytes, 0, Math.min(200, bytes.length), StandardCharsets.ISO_8859_1));
    if (declared.lookingAt() && !declared.group(1).toUpperCase(Locale.ROOT).startsWith("UTF")) {
      if (!Charset.isSupported(declared.group(1))) {
        throw new GreenMetadataException(
            "the encoding " + Text.quote(declared.group(1)) + " is unknown");
      }
      return new String(bytes, Charset.forName(declared.group(1)));
    }
    String text = Text.decode(bytes);
    if (text.indexOf('\uFFFD') >= 0) {
      throw new GreenMetadataException("it is not UTF-8 or UTF-16, and declares no other encoding");
    }
    return text;
  }

  private static void checkDepth(Node node, int depth) throws GreenMetadataException {
    if (depth > Limits.MAX_NESTING) {
      throw new GreenMetadataException(
          "the XML is nested more than " + Limits.MAX_NESTING + " deep");
    }
    for (Node child = node.getFirstChild(); child != null; child = child.getNextSibling()) {
      checkDepth(child, depth + 1);
    }
  }
}
