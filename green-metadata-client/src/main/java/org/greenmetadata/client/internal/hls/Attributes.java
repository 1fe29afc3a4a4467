package org.greenmetadata.client.internal.hls;

import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads and edits the NAME=VALUE attribute list of a tag in an HLS playlist. */
public final class Attributes {
  private static final Pattern ATTRIBUTE =
      Pattern.compile("\\G[\\s,]*+([\\w-]++)\\s*+=\\s*+(?:\"([^\"]*+)\"|([^,]*+))");

  private Attributes() {}

  /** Returns an attribute's value without its quotes, or "" if the line lacks the attribute. */
  public static String get(String line, String name) {
    return find(line, name)
        .map(
            found ->
                Playlist.strip(line.substring(found.start(group(found)), found.end(group(found)))))
        .orElse("");
  }

  /** Returns the line with another value, if it has the attribute. */
  public static String replace(String line, String name, String value) {
    return find(line, name)
        .map(
            found ->
                line.substring(0, found.start(group(found)))
                    + value
                    + line.substring(found.end(group(found))))
        .orElse(line);
  }

  private static Optional<MatchResult> find(String line, String name) {
    Matcher matcher = ATTRIBUTE.matcher(line).region(line.indexOf(':') + 1, line.length());
    while (matcher.find()) {
      if (matcher.group(1).equalsIgnoreCase(name)) {
        return Optional.of(matcher.toMatchResult());
      }
    }
    return Optional.empty();
  }

  private static int group(MatchResult found) {
    return found.start(2) >= 0 ? 2 : 3;
  }
}
