package org.greenmetadata.toolkit.internal.page;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Objects;
import org.greenmetadata.json.JsonText;

/** Puts a page together from its resources and its data, into one file that loads nothing else. */
final class HtmlPage {
  private HtmlPage() {}

  /**
   * Returns a whole page.
   *
   * @param name the name of the page's own resources, NAME.html and NAME.js
   * @param data what the scripts read, as JSON
   * @param moreScripts the names of resources that NAME.js needs
   */
  static String html(String name, Map<String, ?> data, String... moreScripts) throws IOException {
    StringBuilder scripts = new StringBuilder(resource("page.js"));
    for (String script : moreScripts) {
      scripts.append(resource(script));
    }
    // Without "<" the data cannot end its script element. The scripts insert the data into
    // the page only as text, never as HTML.
    String json = JsonText.compact(data).replace("<", "\\u003c");
    return "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
        + "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
        + "<link rel=\"icon\" href=\"data:,\">\n<title>Green Metadata</title>\n"
        + ("<style>\n" + resource("page.css") + "</style>\n")
        + resource(name + ".html")
        + ("<script id=\"data\" type=\"application/json\">" + json + "</script>\n")
        + ("<script>\n" + scripts + resource(name + ".js") + "</script>\n</html>\n");
  }

  private static String resource(String name) throws IOException {
    try (InputStream in = Objects.requireNonNull(HtmlPage.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
  }
}
