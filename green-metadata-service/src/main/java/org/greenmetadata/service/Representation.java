package org.greenmetadata.service;

import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Collections;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.greenmetadata.internal.Digests;

/** Sends a result as RFC 9110 asks: its coding, its validators, and a range of it. */
final class Representation {
  /** Less fits into one packet anyway. */
  private static final int LEAST_TO_COMPRESS = 1500;

  private static final Pattern ONE_RANGE =
      Pattern.compile("(?i)bytes=\\s*(?:(\\d+)-(\\d*)|-(\\d+))\\s*");
  private static final Pattern CODING =
      Pattern.compile("(?i)\\s*(gzip|x-gzip|\\*)\\s*(?:;\\s*q=([01](?:\\.\\d{0,3})?))?\\s*");

  private Representation() {}

  static void send(Context context, String type, byte[] content) throws IOException {
    Matcher range =
        ONE_RANGE.matcher(context.method().equals(HandlerType.GET) ? field(context, "Range") : "");
    // A range counts in the plain bytes, which is what a reader of MP4 means.
    boolean gzip =
        !range.matches()
            && content.length >= LEAST_TO_COMPRESS
            && acceptsGzip(field(context, "Accept-Encoding"));
    String tag = '"' + Digests.of(content) + (gzip ? "-gzip" : "") + '"';
    String required = field(context, "If-Match");
    if (!required.isEmpty() && !lists(required, tag)) {
      throw new Refusal(412, "the result is no longer the one that If-Match names");
    }
    // On one line, because nginx heeds only the last.
    String vary = context.res().getHeader("Vary");
    context.header("Vary", vary == null ? "Accept-Encoding" : vary + ", Accept-Encoding");
    context
        .header("ETag", tag)
        .header("Cache-Control", "no-cache")
        .header("Accept-Ranges", "bytes");
    if (lists(field(context, "If-None-Match").replace("W/", ""), tag)) {
      notModified(context);
      return;
    }
    context.contentType(type).header("X-Content-Type-Options", "nosniff");
    String version = field(context, "If-Range");
    if (range.matches() && (version.isEmpty() || version.equals(tag))) {
      sendRange(context, range, content);
    } else if (gzip) {
      body(context.header("Content-Encoding", "gzip"), compressed(content));
    } else {
      body(context, content);
    }
  }

  /**
   * A cache takes a 304's fields into what it has stored, so there must be no type and no length.
   */
  private static void notModified(Context context) throws IOException {
    context.status(304).res().setContentType(null);
    context.res().flushBuffer();
  }

  private static void sendRange(Context context, Matcher range, byte[] content) {
    boolean suffix = range.group(3) != null;
    int first =
        suffix
            ? content.length - atMost(range.group(3), content.length)
            : atMost(range.group(1), content.length);
    int last =
        suffix || range.group(2).isEmpty()
            ? content.length - 1
            : atMost(range.group(2), content.length - 1);
    if (first > last) {
      context.header("Content-Range", "bytes */" + content.length).removeHeader("ETag");
      throw new Refusal(416, "the range is outside the result's " + content.length + " bytes");
    }
    body(
        context
            .status(206)
            .header("Content-Range", "bytes " + first + "-" + last + "/" + content.length),
        Arrays.copyOfRange(content, first, last + 1));
  }

  private static void body(Context context, byte[] bytes) {
    context.header("Content-Length", Integer.toString(bytes.length)).result(bytes);
  }

  private static int atMost(String digits, int limit) {
    return new BigInteger(digits).min(BigInteger.valueOf(limit)).intValue();
  }

  /** A field may come on several lines. */
  private static String field(Context context, String name) {
    return String.join(",", Collections.list(context.req().getHeaders(name))).strip();
  }

  private static boolean lists(String field, String tag) {
    return Stream.of(field.split(",", -1))
        .map(String::strip)
        .anyMatch(item -> item.equals("*") || item.equals(tag));
  }

  private static boolean acceptsGzip(String field) {
    boolean byWildcard = false;
    for (String item : field.split(",", -1)) {
      Matcher coding = CODING.matcher(item);
      if (coding.matches()) {
        boolean accepted = coding.group(2) == null || Double.parseDouble(coding.group(2)) > 0;
        if (!coding.group(1).equals("*")) {
          return accepted;
        }
        byWildcard = accepted;
      }
    }
    return byWildcard;
  }

  private static byte[] compressed(byte[] content) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(bytes)) {
      out.write(content);
    }
    return bytes.toByteArray();
  }
}
